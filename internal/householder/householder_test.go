package householder_test

import (
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/householder"
	"github.com/orthoframe/orthoframe/internal/kernel"
	"github.com/orthoframe/orthoframe/internal/mattest"
)

// explicit returns I − tau·v·vᵀ for a row v.
func explicit[T dense.Float](v dense.Matrix[T], tau T) dense.Matrix[T] {
	identity := mattest.Identity[dense.Matrix[T]](v.Cols, v.Cols)
	return mattest.Combine(1, identity, -float64(tau), mattest.Mul(mattest.Transpose(v), v))
}

func TestMake(t *testing.T) { mattest.Each(t, testMake[float32], testMake[float64]) }

func testMake[T dense.Float](t *testing.T) {
	scales, least := []float64{1e-320, 1e-160, 1, 1e160, 1e307}, math.SmallestNonzeroFloat64
	if kernel.Single[T]() {
		scales, least = []float64{1e-43, 1e-20, 1, 1e20, 1e37}, math.SmallestNonzeroFloat32
	}
	const n = 11
	rng, tol := mattest.Rand(1), n*dense.Epsilon[T]()
	for _, head := range scales {
		for _, tail := range append(scales, 0) {
			x := mattest.Scale(tail, mattest.Gaussian[dense.Matrix[T]](rng, 1, n))
			x.Data[0] = T(head * rng.NormFloat64())
			v, want := mattest.Scale(1, x), *dense.New[T](1, n)
			tau, beta := householder.Make(v.Data)
			want.Data[0] = beta
			h := explicit(v, tau)
			mattest.AtMost(t, "defect", mattest.Defect(h), tol)
			mattest.AtMost(t, "residual", mattest.Distance(mattest.Mul(x, h), want), tol*mattest.Norm(x)+2*n*least)
			if (tau == 0) != (tail == 0) {
				t.Errorf("tau is %v for a tail of size %v", tau, tail)
			}
		}
	}
}

func TestApply(t *testing.T) { mattest.Each(t, testApply[float32], testApply[float64]) }

func testApply[T dense.Float](t *testing.T) {
	const n = 37
	var w dense.Work[T]
	rng := mattest.Rand(2)
	a, v := mattest.Gaussian[dense.Matrix[T]](rng, n, n), mattest.Gaussian[dense.Matrix[T]](rng, n, n)
	check := func(name string, want dense.Matrix[T], apply func(a dense.Matrix[T])) {
		got := mattest.Padded(t, a)
		apply(got)
		mattest.AtMost(t, name, mattest.Distance(got, want), n*dense.Epsilon[T]()*mattest.Norm(a))
	}
	q, tau := mattest.Identity[dense.Matrix[T]](n, n), make([]T, n)
	for i := range n {
		row, k := v.Row(i), i+1
		clear(row[:i])
		tau[i], _ = householder.Make(row[i:])
		h := explicit(*v.Band(i, 1), tau[i])
		q = mattest.Mul(q, h)
		if i%6 != 0 {
			continue
		}
		check("Left", mattest.Mul(h, a), func(a dense.Matrix[T]) { householder.Left(&w, &a, row, tau[i]) })
		check("Right", mattest.Mul(a, h), func(a dense.Matrix[T]) { householder.Right(&a, row, tau[i]) })
		check("LeftAll", mattest.Mul(q, a), func(a dense.Matrix[T]) { householder.LeftAll(&w, &a, &v, tau[:k], false) })
		if k <= householder.BlockSize {
			check("RightBlock", mattest.Mul(a, q), func(a dense.Matrix[T]) { householder.RightBlock(&w, &a, v.Band(0, k), tau[:k]) })
		}
	}
}
