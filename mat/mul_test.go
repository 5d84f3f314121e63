package mat_test

import (
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

func TestMul(t *testing.T) { mattest.Each(t, testMul[float32], testMul[float64]) }

func testMul[T mat.Float](t *testing.T) {
	for _, n := range orders() {
		a, b := gaussian[T](1, n+2, n), gaussian[T](2, n, n+1)
		want := mattest.Padded(t, mat.New[T](n+2, n+1))
		must(t, mat.Mul(want, mattest.Padded(t, a), mattest.Padded(t, b)))
		mattest.AtMost(t, "error", mattest.Distance(want, mattest.Mul(a, b)), tolerance[T](1)*mattest.Norm(a)*mattest.Norm(b))

		whole := gaussian[T](3, n+2, n+2)
		dst, a, b := whole.View(1, 1, n, n), whole.View(0, 0, n, n), whole.View(2, 1, n, n)
		want = mat.New[T](n, n)
		must(t, mat.Mul(want, a, b))
		must(t, mat.Mul(dst, a, b))
		wantSame(t, "the product over both its factors", dst, want)
	}
}

func TestMulErrors(t *testing.T) { mattest.Each(t, testMulErrors[float32], testMulErrors[float64]) }

func testMulErrors[T mat.Float](t *testing.T) {
	a, huge, nan := gaussian[T](1, 2, 2), diagonal([]T{1, T(largest[T]())}), diagonal([]T{T(math.NaN()), 1})
	dst := a.Clone()
	wantError(t, mat.Mul(dst, huge, huge), mat.ErrRange, "overflows")
	wantError(t, mat.Mul(dst, a, nan), mat.ErrNonFinite, "b is not finite")
	wantError(t, mat.Mul(dst, a, mat.New[T](3, 2)), mat.ErrShape, "b is 3 × 2, not 2 × 2")
	wantError(t, mat.Mul(dst, a, mat.New[T](2, 3)), mat.ErrShape, "dst is 2 × 2, not 2 × 3")
	wantSame(t, "dst after errors", dst, a)
	must(t, mat.Mul(dst, huge, mat.Identity[T](2, 2)))
	wantSame(t, "the largest product", dst, huge)
}

func TestTMul(t *testing.T) { mattest.Each(t, testTMul[float32], testTMul[float64]) }

func testTMul[T mat.Float](t *testing.T) {
	for _, n := range orders() {
		a, b := gaussian[T](1, 5*n, n+2), gaussian[T](2, 5*n, n)
		got := mattest.Padded(t, mat.New[T](n+2, n))
		must(t, mat.TMul(got, mattest.Padded(t, a), mattest.Padded(t, b)))
		mattest.AtMost(t, "error", mattest.Distance(got, mattest.Mul(a.Transpose(), b)), tolerance[T](1)*mattest.Norm(a)*mattest.Norm(b))

		dst := a.View(1, 1, n, n)
		want := dst.Clone()
		must(t, mat.TMul(want, a.View(0, 0, 5*n, n), b))
		must(t, mat.TMul(dst, a.View(0, 0, 5*n, n), b))
		wantSame(t, "the product over its factor", dst, want)
	}
	a, huge := gaussian[T](1, 3, 2), diagonal([]T{1, T(largest[T]())})
	dst := mat.Identity[T](2, 2)
	wantError(t, mat.TMul(dst, a, huge), mat.ErrShape, "b is 2 × 2, not 3 × 2")
	wantError(t, mat.TMul(a, a, a), mat.ErrShape, "dst is 3 × 2, not 2 × 2")
	wantError(t, mat.TMul(dst, huge, huge), mat.ErrRange, "aᵀ·b overflows")
	wantSame(t, "dst after errors", dst, mat.Identity[T](2, 2))
}
