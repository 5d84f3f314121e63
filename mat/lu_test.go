package mat_test

import (
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

func TestLU(t *testing.T) { mattest.Each(t, testLU[float32], testLU[float64]) }

func testLU[T mat.Float](t *testing.T) {
	var f mat.LU[T]
	for _, n := range orders() {
		for _, exponent := range []int{0, pick[T](125, 1021), pick[T](-140, -1060)} {
			a := mattest.Convert[mat.Dense[T]](widen(gaussian[T](1, n, n), -exponent))
			must(t, f.Factorize(mattest.Padded(t, a)))
			for _, cols := range []int{1, n + 3} {
				b := mattest.Convert[mat.Dense[T]](widen(gaussian[T](2, n, cols), -exponent))
				x := mattest.Padded(t, b)
				must(t, f.Solve(x, x))
				a := widen(a, exponent)
				residual := mattest.Distance(mattest.Mul(a, widen(x, 0)), widen(b, exponent))
				mattest.AtMost(t, "residual", residual, tolerance[T](n)*mattest.Norm(a)*mattest.Norm(x))
			}
		}
	}
}

func TestLogDet(t *testing.T) { mattest.Each(t, testLogDet[float32], testLogDet[float64]) }

func testLogDet[T mat.Float](t *testing.T) {
	var f mat.LU[T]
	for _, n := range orders() {
		for _, scale := range []float64{1, -3, largest[T]() / 2, 1e5 / largest[T]()} {
			// With Q orthogonal, det(Q·D·Qᵀ) = det D, and D = scale·diag(−1, 1, …, 1).
			q, d := mattest.Frame[matrix](mattest.Rand(1), n, n), mat.Identity[float64](n, n)
			d.Set(0, 0, -1)
			must(t, f.Factorize(mattest.Convert[mat.Dense[T]](mattest.Scale(scale, mattest.Mul(q, d, q.Transpose())))))
			want, wantSign := float64(n)*math.Log(math.Abs(scale)), -1
			if scale < 0 && n%2 == 1 {
				wantSign = 1
			}
			got, sign := f.LogDet()
			mattest.AtMost(t, "error of log |det|", math.Abs(got-want), tolerance[T](n)+1e-15*math.Abs(want))
			if sign != wantSign {
				t.Errorf("order %d, scale %g: the sign is %d", n, scale, sign)
			}
		}
	}
}

func TestLUKeepsSmallEntriesBesideLarge(t *testing.T) {
	var f mat.LU[float64]
	a, x := diagonal([]float64{0x1p1010, 0x1p-1000}), mat.New[float64](2, 2)
	must(t, f.Factorize(a))
	must(t, f.Solve(x, a))
	wantSame(t, "a⁻¹·a", x, mat.Identity[float64](2, 2))
}

func TestLUErrors(t *testing.T) {
	var f mat.LU[float64]
	b := fromRows[float64]([]float64{1e200}, []float64{1})
	dst := b.Clone()
	must(t, f.Factorize(diagonal([]float64{1e-200, 1})))
	wantError(t, f.Solve(dst, b), mat.ErrRange, "the solution overflows")
	wantError(t, f.Solve(dst, mat.New[float64](3, 1)), mat.ErrShape, "b is 3 × 1")
	wantError(t, f.Solve(dst, mat.New[float64](2, 2)), mat.ErrShape, "dst is 2 × 1")
	wantError(t, f.Solve(dst, fromRows[float64]([]float64{1}, []float64{math.NaN()})), mat.ErrNonFinite, "b is not finite")

	wantError(t, f.Factorize(fromRows[float64]([]float64{1, 2}, []float64{2, 4})), mat.ErrSingular, "column 1")
	wantError(t, f.Solve(dst, b), mat.ErrShape, "no factors")
	wantSame(t, "dst after errors", dst, b)
	if logAbs, sign := f.LogDet(); !math.IsInf(logAbs, -1) || sign != 0 {
		t.Errorf("LogDet of a singular matrix is %v, %v", logAbs, sign)
	}
	wantError(t, f.Factorize(diagonal([]float64{1, 0, 1, 1, 1, 1, 1})), mat.ErrSingular, "column 1")
}
