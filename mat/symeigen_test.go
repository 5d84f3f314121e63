package mat_test

import (
	"math"
	"slices"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

func TestSymEigen(t *testing.T) { mattest.Each(t, testSymEigen[float32], testSymEigen[float64]) }

func testSymEigen[T mat.Float](t *testing.T) {
	var f mat.SymEigen[T]
	for _, n := range orders() {
		eachSample(t, n, n, func(t *testing.T, s sample[T]) { checkSymEigen(t, &f, s) })
	}
}

// checkSymEigen factors the symmetric part of the sample.
func checkSymEigen[T mat.Float](t *testing.T, f *mat.SymEigen[T], s sample[T]) {
	s.a = mattest.Padded(t, mattest.Combine(0.5, s.a, 0.5, s.a.Transpose()))
	must(t, f.Factorize(s.a))
	wantOrthonormal(t, "V", f.Vectors())
	v := widen(f.Vectors(), 0)
	s.wantProduct(t, v, widen(diagonal(f.Values()), s.exponent), v.Transpose())
	if !slices.IsSorted(f.Values()) {
		t.Errorf("the values are %v", f.Values())
	}
}

func TestSymEigenAsymmetry(t *testing.T) {
	var f mat.SymEigen[float64]
	must(t, f.Factorize(fromRows[float64]([]float64{0, 1 + 1e-9}, []float64{1 - 1e-9, 0})))
	mattest.AtMost(t, "error of the symmetric part's value", math.Abs(f.Values()[1]-1), tolerance[float64](2))
	for _, scale := range []float64{1e-300, 1, 1e308} {
		a := fromRows[float64]([]float64{0, scale}, []float64{0.999 * scale, 0})
		wantError(t, f.Factorize(a), mat.ErrShape, "not symmetric: ‖a − aᵀ‖/‖a‖ = 0.001")
	}
	if f.Values() != nil || f.Vectors().Rows != 0 {
		t.Error("a failed Factorize left results behind")
	}
}
