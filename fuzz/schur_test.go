package fuzz

import (
	"errors"
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/schur"
)

// FuzzSchur wants a form for every finite matrix whose norm is in range, so a
// failure to converge counts as a fault.
func FuzzSchur(f *testing.F) {
	f.Add(encodeSquare(5))
	f.Add(encodeSquare(2, 1, math.NaN(), 0, 1))
	f.Add(encodeSquare(2, 1e308, 1e308, 1e308, 1e308))
	f.Add(encodeSquare(2, 5e-324, -5e-324, 1e-323, -5e-324))
	f.Add(encodeSquare(3, 0, 0, 1, 1, 0, 0, 0, 1, 0))
	f.Add(encodeSquare(3, 1, 0, 0, 1, 1, 0, 0, 1, 1))
	f.Add(encodeSquare(3, 1e-300, 2, 1e300, -1e160, 0, 1e-40, 3, 1e30, 1e-160))
	f.Add(encodeSquare(4, 0, 1, 0, 1e-9, 1, 0, 0, 0, 0, 1e-9, 0, 1, 0, 0, 1, 0))
	f.Add(encodeSquare(4, 0, 0.5, 0, 0, -0.5, 0, 0.007, 0, 0, -math.Nextafter(0.007, 0), 0, 0.01, 0, 0, -0.01, 0))
	f.Fuzz(func(t *testing.T, data []byte) {
		in := input(data)
		a := in.square(12)
		checkSchur(t, a, math.SmallestNonzeroFloat64, math.MaxFloat64)
		checkSchur(t, mattest.Convert[mat.Dense[float32]](a), math.SmallestNonzeroFloat32, math.MaxFloat32)
	})
}

func checkSchur[T mat.Float](t *testing.T, a mat.Dense[T], least, greatest float64) {
	tri, z, err := schur.Decompose(a)
	switch {
	case !finite(a):
		if !errors.Is(err, mat.ErrNonFinite) {
			t.Fatalf("got %v for input that is not finite", err)
		}
		return
	case errors.Is(err, mat.ErrRange) && mattest.Norm(a) > 0.99*greatest:
		return
	case err != nil:
		t.Fatal(err)
	}

	n, unit := a.Rows, max(dense.Of(a).MaxAbs(), least)
	inUnits := func(m mat.Dense[T]) mat.Dense[float64] {
		return mattest.Build[mat.Dense[float64]](n, n, func(i, j int) float64 { return float64(m.At(i, j)) / unit })
	}
	q, tol := mattest.Convert[mat.Dense[float64]](z), 20*float64(n)*dense.Epsilon[T]()
	residual := mattest.Distance(mattest.Mul(q, inUnits(tri), q.Transpose()), inUnits(a))
	// A subnormal entry of T is rounded to a multiple of least.
	mattest.AtMost(t, "residual", residual, tol*mattest.Norm(inUnits(a))+float64(n)*least/unit)
	mattest.AtMost(t, "defect of Z", mattest.Defect(z), tol)
	for i := 1; i < n; i++ {
		mattest.AtMost(t, "T below its subdiagonal", mattest.Norm(tri.View(i, 0, 1, i-1)), 0)
		b, c := tri.At(i-1, i), tri.At(i, i-1)
		standard := tri.At(i-1, i-1) == tri.At(i, i) && b != 0 && (b > 0) != (c > 0)
		if c != 0 && (!standard || i > 1 && tri.At(i-1, i-2) != 0) {
			t.Errorf("the block that ends in row %d is not standard: %v", i, tri.Data)
		}
	}
}
