package mat_test

import (
	"math"
	"slices"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

func TestSVD(t *testing.T) { mattest.Each(t, testSVD[float32], testSVD[float64]) }

func testSVD[T mat.Float](t *testing.T) {
	var f mat.SVD[T]
	check := func(t *testing.T, s sample[T]) { checkSVD(t, &f, s) }
	for _, n := range orders() {
		eachSample(t, n, n, check)
	}
	for _, shape := range [][2]int{{7, 1}, {3, 2}, {40, 33}, {300, 6}} {
		eachSample(t, shape[0], shape[1], check)
		eachSample(t, shape[1], shape[0], check)
	}
}

func checkSVD[T mat.Float](t *testing.T, f *mat.SVD[T], s sample[T]) {
	must(t, f.Factorize(s.a))
	wantOrthonormal(t, "U", f.U())
	wantOrthonormal(t, "V", f.V())
	s.wantProduct(t, widen(f.U(), 0), widen(diagonal(f.Values()), s.exponent), widen(f.V(), 0).Transpose())
	rising := slices.Clone(f.Values())
	slices.Reverse(rising)
	if len(rising) != min(s.a.Rows, s.a.Cols) || !slices.IsSorted(rising) || math.Signbit(float64(rising[0])) {
		t.Errorf("the values are %v", f.Values())
	}
}

// Bands whose entries are zero or of wildly different sizes are what stalls a QR iteration.
func TestWildBands(t *testing.T) { mattest.Each(t, testWildBands[float32], testWildBands[float64]) }

func testWildBands[T mat.Float](t *testing.T) {
	var svd mat.SVD[T]
	var eigen mat.SymEigen[T]
	rng := mattest.Rand(3)
	for range 300 {
		n, spread := 2+rng.IntN(10), 1+rng.IntN(pick[T](30, 70))
		a := mattest.Build[mat.Dense[T]](n, n, func(i, j int) float64 {
			if j != i && j != i+1 {
				return 0
			}
			return math.Ldexp(float64(rng.IntN(7)-3), -rng.IntN(spread))
		})
		checkSVD(t, &svd, sample[T]{a: a})
		checkSymEigen(t, &eigen, sample[T]{a: a})
	}
}

// Sweeps cannot push the links between equal singular values far below rounding.
func TestSVDOfClusteredValues(t *testing.T) {
	mattest.EachKernel(t, func(t *testing.T) {
		a := mattest.Scale(1.4936475293179512, mat.Identity[float64](4, 4))
		for i, link := range []float64{3.96547559535954e-16, 1.728863633765768e-15, 1.6259828825430952e-15} {
			a.Set(i, i+1, link)
		}
		checkSVD(t, new(mat.SVD[float64]), sample[float64]{a: a})
	})
}
