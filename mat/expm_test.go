package mat_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/golden"
	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/internal/precise"
	"github.com/orthoframe/orthoframe/mat"
)

// checkExpm compares Expm(a) with want, relative to the largest entry.
func checkExpm[T mat.Float](t *testing.T, name string, a mat.Dense[T], want matrix, tol float64) {
	t.Helper()
	view := mattest.Padded(t, a)
	got, err := mat.Expm(view)
	if err != nil {
		t.Errorf("%s: %v", name, err)
		return
	}
	wantSame(t, "the input", view, a)
	gap := dense.Of(mattest.Combine(1, widen(got, 0), -1, want))
	mattest.AtMost(t, name, gap.MaxAbs(), tol*dense.Of(want).MaxAbs())
}

func TestExpmGolden(t *testing.T) { mattest.Each(t, testExpmGolden[float32], testExpmGolden[float64]) }

func testExpmGolden[T mat.Float](t *testing.T) {
	for _, c := range golden.Exponentials(t) {
		a := golden.Dense[T](c.A)
		checkExpm(t, c.Name, a, golden.Dense[float64](c.Exp), 4*dense.Epsilon[T]()*(1+mattest.Norm(a)))
	}
}

func TestExpmHardKinds(t *testing.T) {
	type kind struct {
		name string
		a    matrix
		tol  float64
	}
	rows, g := fromRows[float64], gaussian[float64](1, 6, 6)
	kinds := []kind{
		{"zero", mat.New[float64](4, 4), 0},
		{"order 1", rows([]float64{-6.25}), 1e-15},
		{"just short of overflow", rows([]float64{709.7}), 1e-15},
		{"stiff diffusion", mattest.Build[matrix](6, 6, func(i, j int) float64 {
			return []float64{-340, 170, 0, 0, 0, 170}[(i-j+6)%6]
		}), 1e-12},
		{"decay at far-apart rates", rows([]float64{-310, 0}, []float64{7200, -7200}), 1e-14},
		{"underflow to zero", rows([]float64{-1900, 700}, []float64{300, -2800}), 0},
		{"underflow without a dominant diagonal", rows([]float64{-1900, 5000}, []float64{-3000, -2800}), 0},
		{"underflow from a huge matrix", rows([]float64{-1e200, 1e199}, []float64{1e199, -1e200}), 0},
		{"huge corner", rows([]float64{0.5, 3e11}, []float64{0, -0.5}), 1e-15},
		{"huge corner, hidden", rows([]float64{1, 0, 0}, []float64{1e12, -1, 1e12}, []float64{0, 0, 1}), 1e-14},
		{"huge corner that outlasts its diagonal", rows([]float64{-800, 1e300}, []float64{0, -801}), 1e-14},
		{"instant decay beside slow", rows([]float64{-1e60, 1, 2}, []float64{0, 1, 3}, []float64{0, 0, -2}), 1e-14},
		{"badly scaled", rows([]float64{0.5, 1e12}, []float64{-1e-12, 0.25}), 1e-14},
		{"nilpotent", mattest.Build[matrix](9, 9, func(i, j int) float64 {
			if i != j+1 {
				return 0
			}
			return float64(9 - i)
		}), 1e-14},
		{"many turns", mattest.Combine(25, g, -25, g.Transpose()), 1e-12},
	}
	for i, scale := range []float64{1e-300, 1e-9, 0.002, 0.04, 0.15, 0.4, 1, 4} {
		kinds = append(kinds, kind{fmt.Sprint("Gaussian times ", scale), mattest.Scale(scale, gaussian[float64](uint64(i), 7, 7)), 1e-13})
	}
	for _, k := range kinds {
		want := fromRows[float64](precise.From(k.a.Rows, k.a.Cols, k.a.At).Exp().Round()...)
		mattest.EachKernel(t, func(t *testing.T) { checkExpm(t, k.name, k.a, want, k.tol) })
	}
}

func TestExpmOfKnownSpectrum(t *testing.T) {
	mattest.Each(t, testExpmOfKnownSpectrum[float32], testExpmOfKnownSpectrum[float64])
}

func testExpmOfKnownSpectrum[T mat.Float](t *testing.T) {
	for _, n := range orders() {
		q := mattest.Frame[matrix](mattest.Rand(1), n, n)
		for _, size := range []float64{0.01, 1, 60} {
			values, exps := make([]float64, n), make([]float64, n)
			for i := range n {
				values[i] = size * math.Cos(float64(i))
				exps[i] = math.Exp(values[i])
			}
			a := mattest.Convert[mat.Dense[T]](mattest.Mul(q, diagonal(values), q.Transpose()))
			checkExpm(t, fmt.Sprint("order ", n, ", size ", size), a, mattest.Mul(q, diagonal(exps), q.Transpose()), tolerance[T](n)*(1+size))
		}
	}
}

func TestExpmRefusals(t *testing.T) {
	mattest.Each(t, testExpmRefusals[float32], testExpmRefusals[float64])
}

func testExpmRefusals[T mat.Float](t *testing.T) {
	refuse := func(kind error, words string, rows ...[]float64) {
		t.Helper()
		_, err := mat.Expm(fromRows[T](rows...))
		wantError(t, err, kind, words)
	}
	refuse(mat.ErrShape, "not square", []float64{1, 2})
	refuse(mat.ErrNonFinite, "(0, 1) is NaN", []float64{1, math.NaN()}, []float64{0, 1})
	refuse(mat.ErrNonFinite, "(1, 0) is -Inf", []float64{1, 0}, []float64{math.Inf(-1), 1})
	refuse(mat.ErrRange, "overflows", []float64{pick[T](89.0, 710)})
	refuse(mat.ErrRange, "overflows", []float64{2, 1}, []float64{1, 900})
	for _, x := range []float64{1 / dense.Epsilon[T](), 1e30, largest[T]() / 2} {
		refuse(mat.ErrRange, "any digit", []float64{0, x}, []float64{-x, 0})
		refuse(mat.ErrRange, "any digit", []float64{-x, x}, []float64{x, -x})
	}
	// The eigenvalues are ±i, but the last bit of an entry moves them by far more.
	x := pick[T](4000.0, 9e7)
	refuse(mat.ErrRange, "exp(a)", []float64{x, x*x/(x+1) + 1/(x+1)}, []float64{-x - 1, -x})
}
