package mat_test

import (
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

func TestQR(t *testing.T) { mattest.Each(t, testQR[float32], testQR[float64]) }

func testQR[T mat.Float](t *testing.T) {
	var f mat.QR[T]
	check := func(t *testing.T, s sample[T]) {
		must(t, f.Factorize(s.a))
		q, r := mattest.Padded(t, mat.New[T](s.a.Rows, s.a.Cols)), f.R()
		must(t, f.Q(q))
		wantOrthonormal(t, "Q", q)
		s.wantProduct(t, widen(q, 0), widen(r, s.exponent))
		for i := range r.Rows {
			mattest.AtMost(t, "R below its diagonal", mattest.Norm(r.View(i, 0, 1, i)), 0)
		}
	}
	for _, n := range orders() {
		eachSample(t, n+n%2*7, n, check)
	}
	eachSample(t, 1, 1, check)
	eachSample(t, 600, 11, check)
}

func TestQRColumns(t *testing.T) { mattest.Each(t, testQRColumns[float32], testQRColumns[float64]) }

func testQRColumns[T mat.Float](t *testing.T) {
	const m, n = 50, 37
	var f mat.QR[T]
	must(t, f.Factorize(gaussian[T](1, m, n)))
	full := mat.New[T](m, m)
	must(t, f.Q(full))
	wantOrthonormal(t, "the full Q", full)
	for _, cols := range []int{1, 5, 32, 33, n, n + 1} {
		q := mattest.Padded(t, gaussian[T](2, m, cols))
		must(t, f.Q(q))
		mattest.AtMost(t, "gap to the full Q", mattest.Distance(q, full.View(0, 0, m, cols)), tolerance[T](m))
	}
}

func TestQRErrors(t *testing.T) {
	var f mat.QR[float64]
	wantError(t, f.Q(mat.New[float64](3, 2)), mat.ErrShape, "no factors")
	must(t, f.Factorize(gaussian[float64](1, 3, 2)))
	wantError(t, f.Q(mat.New[float64](3, 4)), mat.ErrShape, "dst is 3 × 4")
	wantError(t, f.Q(mat.New[float64](2, 2)), mat.ErrShape, "dst is 2 × 2")
	wantError(t, f.Q(mat.New[float64](3, 0)), mat.ErrShape, "dst is empty")
	wantError(t, f.Factorize(mat.New[float64](2, 3)), mat.ErrShape, "wider than tall")
	wantError(t, f.Q(mat.New[float64](3, 2)), mat.ErrShape, "no factors")
}
