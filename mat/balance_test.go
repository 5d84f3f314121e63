package mat_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/internal/precise"
	"github.com/orthoframe/orthoframe/mat"
)

// checkExpmPrecisely rounds a to T, and compares its exponential with a series in math/big.
func checkExpmPrecisely[T mat.Float](t *testing.T, name string, a matrix, tol float64) {
	t.Helper()
	rounded := mattest.Convert[mat.Dense[T]](a)
	want := precise.From(a.Rows, a.Cols, widen(rounded, 0).At).Exp().Round()
	checkExpm(t, name, rounded, fromRows[float64](want...), tol)
}

// unbalanced returns D·a·D⁻¹, where log₁₀ D rises by step along the diagonal.
func unbalanced(a matrix, step float64) matrix {
	return mattest.Build[matrix](a.Rows, a.Cols, func(i, j int) float64 {
		if a.At(i, j) == 0 {
			return 0
		}
		return a.At(i, j) * math.Pow(10, step*float64(i-j))
	})
}

func TestExpmBadlyScaled(t *testing.T) {
	t.Run("float32", testExpmBadlyScaled[float32])
	t.Run("float64", testExpmBadlyScaled[float64])
}

func testExpmBadlyScaled[T mat.Float](t *testing.T) {
	rows, tol := fromRows[float64], pick[T](2e-7, 2e-14)
	checkExpmPrecisely[T](t, "a fast reaction", rows([]float64{0, 1e-9, 0}, []float64{-5e10, -1, 4.9e10}, []float64{20, 0, -20}), tol)
	for seed := range uint64(12) {
		n := 2 + int(seed%4)
		step := pick[T](30.0, 250) / float64(n-1) / float64(1+seed%3)
		checkExpmPrecisely[T](t, fmt.Sprint("seed ", seed), unbalanced(mattest.Scale(3, gaussian[float64](seed, n, n)), step), tol)
	}

	// The largest entry of the result is the least of the balanced one.
	chain := mat.New[float64](12, 12)
	for i := 1; i < chain.Rows; i++ {
		chain.Set(i, i-1, 0.01)
		chain.Set(i-1, i, -0.01)
	}
	checkExpmPrecisely[T](t, "a chain", unbalanced(chain, pick[T](5.0, 20)), tol)

	// Only a path through the whole matrix joins its two large entries.
	path := mat.New[float64](22, 22)
	for i := 1; i < path.Rows; i++ {
		path.Set(i, i-1, 0.5)
	}
	path.Set(0, 1, 1e-37)
	path.Set(1, 0, 1e30)
	path.Set(21, 20, 1e30)
	checkExpmPrecisely[T](t, "a long path", path, tol)

	// The balanced result underflows. Its error grows with the rate of decay.
	rate := pick[T](130.0, 900)
	faint := unbalanced(rows([]float64{-rate, 1}, []float64{1, -rate - 1}), pick[T](35.0, 300))
	checkExpmPrecisely[T](t, "a corner that outlasts the decay", faint, pick[T](tol, 1e-12))

	_, err := mat.Expm(mattest.Convert[mat.Dense[T]](unbalanced(rows([]float64{50, 1}, []float64{1, 50}), pick[T](30.0, 300))))
	wantError(t, err, mat.ErrRange, "overflows")
}
