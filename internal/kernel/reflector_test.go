package kernel_test

import (
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/kernel"
	"github.com/orthoframe/orthoframe/internal/mattest"
)

func TestReflector(t *testing.T) { mattest.Each(t, testReflector[float32], testReflector[float64]) }

func testReflector[T kernel.Float](t *testing.T) {
	type matrix = dense.Matrix[T]
	rng := mattest.Rand(1)
	r := kernel.Reflector[T]{V1: 0.5, V2: -0.25, T0: 1.5, T1: 0.75, T2: -0.375}
	outer := mattest.Mul(*dense.Shape([]T{r.T0, r.T1, r.T2}, 3, 1), *dense.Shape([]T{1, r.V1, r.V2}, 1, 3))
	h := mattest.Combine(1, mattest.Identity[matrix](3, 3), -1, outer)
	for n := 1; n <= 75; n++ {
		x := mattest.Gaussian[matrix](rng, 3, n)
		want, tol := mattest.Mul(h, x), 4*dense.Epsilon[T]()*mattest.Norm(x)

		rows := mattest.Padded(t, x)
		r.Apply(rows.Data, n, 1, rows.Stride)
		mattest.AtMost(t, "error in three rows", mattest.Distance(rows, want), tol)

		columns := mattest.Padded(t, mattest.Transpose(x))
		r.Apply(columns.Data, n, columns.Stride, 1)
		mattest.AtMost(t, "error in three columns", mattest.Distance(mattest.Transpose(columns), want), tol)
	}
}
