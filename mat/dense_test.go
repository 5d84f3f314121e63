package mat_test

import (
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

func TestViewsShareAndCopiesDoNot(t *testing.T) {
	rows := fromRows[float64]
	a := mattest.Padded(t, rows([]float64{1, 2, 3}, []float64{4, 5, 6}))
	view, clone, transpose := a.View(0, 1, 2, 2), a.Clone(), a.Transpose()
	view.Set(1, 0, 50)
	a.Row(0)[2] = 30
	_ = append(view.Row(1), 7) // must not reach the guard cells
	wantSame(t, "a", a, rows([]float64{1, 2, 30}, []float64{4, 50, 6}))
	wantSame(t, "the view", view, rows([]float64{2, 30}, []float64{50, 6}))
	wantSame(t, "the clone", clone, rows([]float64{1, 2, 3}, []float64{4, 5, 6}))
	wantSame(t, "the transpose", transpose, rows([]float64{1, 4}, []float64{2, 5}, []float64{3, 6}))
}

func TestIdentity(t *testing.T) {
	want := fromRows[float32]([]float64{1, 0}, []float64{0, 1}, []float64{0, 0})
	wantSame(t, "the tall identity", mat.Identity[float32](3, 2), want)
	wantSame(t, "the wide identity", mat.Identity[float32](2, 3), want.Transpose())
}

func TestEmptyMatrices(t *testing.T) {
	a := mat.New[float64](2, 3)
	wantSame(t, "no columns, transposed", a.View(0, 3, 2, 0).Transpose(), mat.New[float64](0, 2))
	wantSame(t, "a literal, transposed", matrix{Cols: 3}.Clone().Transpose(), matrix{Rows: 3})
	wantSame(t, "no rows, cloned", a.View(2, 0, 0, 3).Clone(), mat.Identity[float64](0, 3))
}

func TestOutOfRangePanics(t *testing.T) {
	// The view has storage beyond each of its ends.
	a := mat.New[float64](5, 5).View(1, 1, 2, 3)
	for name, call := range map[string]func(){
		"negative size": func() { mat.New[float64](-1, -1) },
		"huge size":     func() { mat.New[float64](math.MaxInt/2+1, 4) },
		"row":           func() { a.Row(2) },
		"negative row":  func() { a.At(-1, 0) },
		"column":        func() { a.At(0, 3) },
		"set":           func() { a.Set(1, -1, 0) },
		"wide view":     func() { a.View(0, 1, 1, 3) },
		"tall view":     func() { a.View(1, 0, math.MaxInt, 1) },
		"negative view": func() { a.View(1, 1, -1, 1) },
	} {
		wantPanic(t, name, call)
	}
}

func wantPanic(t *testing.T, name string, call func()) {
	t.Helper()
	defer func() {
		if recover() == nil {
			t.Errorf("%s: no panic", name)
		}
	}()
	call()
}

func TestBadStridePanics(t *testing.T) {
	data := make([]float64, 100)
	for name, a := range map[string]matrix{
		"no stride":       {Rows: 2, Cols: 3, Data: data},
		"short stride":    {Rows: 2, Cols: 3, Stride: 2, Data: data},
		"negative stride": {Rows: 2, Cols: 3, Stride: -3, Data: data},
		"long stride":     {Rows: 2, Cols: 3, Stride: 4, Data: data[:6]},
		"short data":      {Rows: 2, Cols: 3, Stride: 3, Data: data[:5]},
	} {
		wantPanic(t, name+" in At", func() { a.At(1, 2) })
		wantPanic(t, name+" in Set", func() { a.Set(1, 2, 1) })
		wantPanic(t, name+" in Row", func() { a.Row(1) })
		wantPanic(t, name+" in View", func() { a.View(1, 1, 1, 2) })
		wantPanic(t, name+" in Clone", func() { a.Clone() })
		wantPanic(t, name+" in Transpose", func() { a.Transpose() })
	}
}

func TestOneRowNeedsNoStride(t *testing.T) {
	a := matrix{Rows: 1, Cols: 3, Data: []float64{1, 2, 3}}
	a.Set(0, 1, a.At(0, 2))
	wantSame(t, "the clone", a.Clone(), fromRows[float64]([]float64{1, 3, 3}))
	wantSame(t, "the transposed view", a.View(0, 0, 1, 2).Transpose(), fromRows[float64]([]float64{1}, []float64{3}))
}

func TestFromRows(t *testing.T) {
	rows := [][]float32{{1, 2, 3}, {4, 5, 6}}
	a, err := mat.FromRows(rows)
	must(t, err)
	rows[0][0] = 7
	wantSame(t, "a", a, mat.Dense[float32]{Rows: 2, Cols: 3, Stride: 3, Data: []float32{1, 2, 3, 4, 5, 6}})

	refuse := func(rows [][]float64, kind error, words string) {
		t.Helper()
		_, err := mat.FromRows(rows)
		wantError(t, err, kind, words)
	}
	refuse(nil, mat.ErrShape, "rows is empty")
	refuse([][]float64{{}, {}}, mat.ErrShape, "rows is empty: 2 × 0")
	refuse([][]float64{{1}, {2}, {3, 4}}, mat.ErrShape, "rows[2] has length 2")
	refuse([][]float64{{1}, {math.NaN()}}, mat.ErrNonFinite, "(1, 0)")
}
