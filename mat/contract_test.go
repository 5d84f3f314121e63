package mat_test

import (
	"fmt"
	"math"
	"runtime"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

// A use factors a and returns a result that depends on all the factors. It may
// use dst, which has a's shape.
type use func(dst, a matrix) (matrix, error)

// uses returns a fresh factorisation of each kind.
func uses() map[string]use {
	var (
		qr    mat.QR[float64]
		lu    mat.LU[float64]
		eigen mat.SymEigen[float64]
		svd   mat.SVD[float64]
	)
	return map[string]use{
		"QR": func(dst, a matrix) (matrix, error) {
			if err := qr.Factorize(a); err != nil {
				return dst, err
			}
			return dst, qr.Q(dst)
		},
		"LU": func(dst, a matrix) (matrix, error) {
			if err := lu.Factorize(a); err != nil {
				return dst, err
			}
			return dst, lu.Solve(dst, a)
		},
		"SymEigen": func(_, a matrix) (matrix, error) {
			err := eigen.Factorize(a)
			return eigen.Vectors(), err
		},
		"SVD": func(_, a matrix) (matrix, error) {
			err := svd.Factorize(a)
			return svd.U(), err
		},
	}
}

func symmetric(n int) matrix {
	g := gaussian[float64](uint64(n), n, n)
	return mattest.Combine(1, g, 1, g.Transpose())
}

func TestBadInput(t *testing.T) {
	calls := uses()
	calls["Expm"] = func(_, a matrix) (matrix, error) { return mat.Expm(a) }
	calls["Mul"] = func(dst, a matrix) (matrix, error) { return dst, mat.Mul(dst, a, a) }
	calls["TMul"] = func(dst, a matrix) (matrix, error) { return dst, mat.TMul(dst, a, a) }
	calls["Copy"] = func(dst, a matrix) (matrix, error) { return dst, mat.Copy(dst, a) }
	calls["Combine"] = func(dst, a matrix) (matrix, error) { return dst, mat.Combine(dst, 1, a, 1, a) }
	calls["Norm"] = func(dst, a matrix) (matrix, error) { _, err := mat.Norm(a); return dst, err }
	for name, call := range calls {
		t.Run(name, func(t *testing.T) {
			refuse := func(a matrix, kind error, words string) {
				t.Helper()
				_, err := call(mat.New[float64](2, 2), a)
				wantError(t, err, kind, words)
			}
			refuse(matrix{}, mat.ErrShape, "a is empty")
			refuse(matrix{Rows: 2, Cols: 2, Stride: 1, Data: make([]float64, 4)}, mat.ErrShape, "stride 1")
			refuse(matrix{Rows: 2, Cols: 2, Stride: math.MaxInt, Data: make([]float64, 4)}, mat.ErrShape, "too few")
			refuse(diagonal([]float64{1, math.NaN()}), mat.ErrNonFinite, "(1, 1)")
			refuse(diagonal([]float64{math.Inf(1), 1}), mat.ErrNonFinite, "(0, 0)")
			if name != "LU" && name != "Copy" { // LU's factors stay scaled
				const x = math.MaxFloat64
				refuse(fromRows[float64]([]float64{x, x}, []float64{x, x}), mat.ErrRange, "overflows")
			}
		})
	}
}

func TestReuse(t *testing.T) {
	large := 150
	if testing.Short() {
		large = 40
	}
	for name := range uses() {
		t.Run(name, func(t *testing.T) {
			// The runtime allocates now and then too, but not in every attempt.
			for range 4 {
				if reuse(t, name, large) == 0 {
					return
				}
			}
			t.Error("a matrix no larger than the first allocates")
		})
	}
}

// reuse runs a new factorisation on a large matrix, and counts its allocations on others.
func reuse(t *testing.T, name string, large int) (count uint64) {
	warm := uses()[name]
	_, err := warm(mat.New[float64](large, large), symmetric(large))
	must(t, err)
	for _, n := range []int{1, 33, 2, large - 1, 17, large} {
		a, dst := symmetric(n), mat.New[float64](n, n)
		want, err := uses()[name](dst.Clone(), a)
		must(t, err)
		var got matrix
		count += allocations(func() { got, err = warm(dst, a) })
		must(t, err)
		wantSame(t, "the result on used memory", got, want)
	}
	return count
}

// allocations counts those of a single call. Unlike testing.AllocsPerRun, it
// makes no call to warm up.
func allocations(f func()) uint64 {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	runtime.GC() // so that no collection is under way
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.Mallocs - before.Mallocs
}

func TestResultAsNextInput(t *testing.T) {
	var used, fresh mat.SVD[float64]
	must(t, used.Factorize(gaussian[float64](1, 9, 6)))
	must(t, fresh.Factorize(used.U().View(0, 0, 7, 6)))
	must(t, used.Factorize(used.U().View(0, 0, 7, 6)))
	wantSame(t, "U", used.U(), fresh.U())
}

func Benchmark(b *testing.B) {
	run := func(name string, call use, a matrix) {
		dst := mat.New[float64](a.Rows, a.Cols)
		b.Run(fmt.Sprintf("%s/%dx%d", name, a.Rows, a.Cols), func(b *testing.B) {
			for b.Loop() {
				if _, err := call(dst, a); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	for _, n := range []int{20, 100, 400} {
		for _, name := range []string{"QR", "LU", "SymEigen", "SVD"} {
			run(name, uses()[name], symmetric(n))
		}
		run("Mul", func(dst, a matrix) (matrix, error) { return dst, mat.Mul(dst, a, a) }, symmetric(n))
		run("Expm", func(_, a matrix) (matrix, error) { return mat.Expm(a) }, gaussian[float64](1, n, n))
	}
	run("QR", uses()["QR"], gaussian[float64](1, 100000, 20))
	band := gaussian[float64](1, 50, 50)
	for i := range band.Rows {
		clear(band.Row(i)[:i])
		clear(band.Row(i)[min(i+2, band.Cols):])
	}
	run("SVD/bidiagonal", uses()["SVD"], band)
}
