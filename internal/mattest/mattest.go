// Package mattest holds what the tests of several packages share. Its
// arithmetic is plain loops in float64, independent of the kernels.
//
// Its functions take and return any type with the fields of mat.Dense.
package mattest

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/kernel"
)

// EachKernel runs f as a subtest on every kernel set that the CPU offers.
// The set is global, so f must not run in parallel with other tests.
func EachKernel(t *testing.T, f func(t *testing.T)) {
	for _, set := range kernel.Available() {
		t.Run(set.String(), func(t *testing.T) {
			defer kernel.Use(kernel.Use(set))
			f(t)
		})
	}
}

// Each runs the two instances of a generic test on every kernel set.
func Each(t *testing.T, single, double func(t *testing.T)) {
	EachKernel(t, func(t *testing.T) {
		t.Run("float32", single)
		t.Run("float64", double)
	})
}

// Rand returns a generator with a fixed seed.
func Rand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// Build returns the matrix whose entries f gives.
func Build[M dense.Shaped[T], T dense.Float](rows, cols int, f func(i, j int) float64) M {
	m := dense.New[T](rows, cols)
	for i := range rows {
		for j := range cols {
			m.Set(i, j, T(f(i, j)))
		}
	}
	return M(*m)
}

// Convert returns a copy of m in another type, such as another precision.
func Convert[N dense.Shaped[U], M dense.Shaped[T], U, T dense.Float](m M) N {
	a := dense.Matrix[T](m)
	return Build[N](a.Rows, a.Cols, func(i, j int) float64 { return float64(a.At(i, j)) })
}

// Gaussian returns a matrix of independent standard normal entries.
func Gaussian[M dense.Shaped[T], T dense.Float](rng *rand.Rand, rows, cols int) M {
	return Build[M](rows, cols, func(_, _ int) float64 { return rng.NormFloat64() })
}

// Identity returns the first cols columns of the identity.
func Identity[M dense.Shaped[T], T dense.Float](rows, cols int) M {
	m := dense.New[T](rows, cols)
	m.AddDiagonal(1)
	return M(*m)
}

// Frame returns uniformly random orthonormal columns.
func Frame[M dense.Shaped[T], T dense.Float](rng *rand.Rand, rows, cols int) M {
	x := Gaussian[dense.Matrix[float64]](rng, cols, rows)
	for i := range cols {
		row := x.Band(i, 1)
		for range 2 {
			for j := range i {
				row.Add(-row.Dot(x.Band(j, 1)), x.Band(j, 1))
			}
		}
		row.Scale(1/Norm(*row), row)
	}
	return Convert[M](Transpose(x))
}

// Transpose returns mᵀ.
func Transpose[M dense.Shaped[T], T dense.Float](m M) M {
	a := dense.Matrix[T](m)
	return Build[M](a.Cols, a.Rows, func(i, j int) float64 { return float64(a.At(j, i)) })
}

// Mul returns the product of the factors.
func Mul[M dense.Shaped[T], T dense.Float](product M, factors ...M) M {
	for _, factor := range factors {
		a, b := dense.Matrix[T](product), dense.Matrix[T](factor)
		product = Build[M](a.Rows, b.Cols, func(i, j int) (sum float64) {
			for k, x := range a.Row(i) {
				sum += float64(x) * float64(b.Data[k*b.Stride+j])
			}
			return sum
		})
	}
	return product
}

// Combine returns a·x + b·y.
func Combine[M dense.Shaped[T], T dense.Float](a float64, x M, b float64, y M) M {
	p, q := dense.Matrix[T](x), dense.Matrix[T](y)
	if p.Rows != q.Rows || p.Cols != q.Cols {
		panic("mattest: shapes differ")
	}
	return Build[M](p.Rows, p.Cols, func(i, j int) float64 { return a*float64(p.At(i, j)) + b*float64(q.At(i, j)) })
}

// Scale returns a·x.
func Scale[M dense.Shaped[T], T dense.Float](a float64, x M) M { return Combine(a, x, 0, x) }

// Norm returns the Frobenius norm.
func Norm[M dense.Shaped[T], T dense.Float](m M) (norm float64) {
	a := dense.Matrix[T](m)
	for i := range a.Rows {
		for _, x := range a.Row(i) {
			norm = math.Hypot(norm, float64(x))
		}
	}
	return norm
}

// Distance returns ‖x − y‖ in the Frobenius norm.
func Distance[M dense.Shaped[T], T dense.Float](x, y M) float64 { return Norm(Combine(1, x, -1, y)) }

// Defect returns ‖mᵀm − I‖ in the Frobenius norm.
func Defect[M dense.Shaped[T], T dense.Float](m M) float64 {
	a := Convert[dense.Matrix[float64]](m)
	return Distance(Mul(Transpose(a), a), Identity[dense.Matrix[float64]](a.Cols, a.Cols))
}

// AtMost fails the test if got exceeds limit or is NaN.
func AtMost(t testing.TB, what string, got, limit float64) {
	t.Helper()
	if !(got <= limit) {
		t.Errorf("%s: %.3g, want at most %.3g", what, got, limit)
	}
}

// Padded returns a copy of m as a strided view among NaN guard cells, which
// poison any read outside the view. The test fails at its end if one was written.
func Padded[M dense.Shaped[T], T dense.Float](t testing.TB, m M) M {
	const margin = 3
	a := dense.Matrix[T](m)
	whole := Build[dense.Matrix[T]](a.Rows+2, a.Cols+2*margin, func(_, _ int) float64 { return math.NaN() })
	view := whole.View(1, margin, a.Rows, a.Cols)
	view.Copy(&a)
	t.Cleanup(func() {
		for i := range whole.Rows {
			for j, x := range whole.Row(i) {
				inside := i >= 1 && i <= a.Rows && j >= margin && j < margin+a.Cols
				if !inside && !math.IsNaN(float64(x)) {
					t.Errorf("guard cell (%d, %d) of a %d × %d view was written", i-1, j-margin, a.Rows, a.Cols)
					return
				}
			}
		}
	})
	return M(*view)
}
