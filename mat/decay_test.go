package mat_test

import (
	"fmt"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

func TestExpmCertainDecay(t *testing.T) {
	mattest.Each(t, testExpmCertainDecay[float32], testExpmCertainDecay[float64])
}

func testExpmCertainDecay[T mat.Float](t *testing.T) {
	rows := fromRows[float64]
	kinds := map[string]matrix{
		"symmetric":           rows([]float64{-1, 2}, []float64{2, -5}),
		"dominant by columns": rows([]float64{-1, 5}, []float64{0.5, -6}),
		"lightly damped":      rows([]float64{-0.001, 1}, []float64{-1, -0.001}),
		"defective":           rows([]float64{99, 100}, []float64{-100, -101}),
		"badly scaled":        rows([]float64{1, 3e9}, []float64{-1e-9, -2}),
		"graded":              rows([]float64{-1e12, 1e5}, []float64{1e5, -1}),
	}
	for n := 3; n < 20; n += 4 {
		triangle, q := gaussian[float64](1, n, n), mattest.Frame[matrix](mattest.Rand(2), n, n)
		for i := range n {
			clear(triangle.Row(i)[:i])
			triangle.Set(i, i, -1)
		}
		kinds[fmt.Sprint("a hump of order ", n)] = mattest.Mul(q, triangle, q.Transpose())
	}
	for name, a := range kinds {
		for _, scale := range []float64{1e6, 1e15, pick[T](1e25, 1e290)} {
			scaled := mattest.Convert[mat.Dense[T]](mattest.Scale(scale, a))
			checkExpm(t, fmt.Sprint(name, " times ", scale), scaled, mat.New[float64](a.Rows, a.Cols), 0)
		}
	}
}

func TestExpmClaimsNoFalseDecay(t *testing.T) {
	mattest.Each(t, testExpmClaimsNoFalseDecay[float32], testExpmClaimsNoFalseDecay[float64])
}

// Each matrix has exact entries, a hugely negative trace, and one eigenvalue, slow,
// whose exponential is in range.
func testExpmClaimsNoFalseDecay[T mat.Float](t *testing.T) {
	rng := mattest.Rand(1)
	for range 200 {
		unit, slow := pick[T](0x1p18, 0x1p47), -pick[T](16.0, 128)*float64(rng.IntN(6))
		a := mattest.Build[matrix](4, 4, func(_, _ int) float64 { return unit * float64(rng.IntN(7)-3) })
		for i := range a.Rows {
			a.Set(i, i, a.At(i, i)-6*unit)
			row := a.Row(i)
			row[0] = slow - row[1] - row[2] - row[3] // so the vector of ones belongs to slow
		}
		got, err := mat.Expm(mattest.Convert[mat.Dense[T]](a))
		if err == nil && mattest.Norm(got) == 0 {
			t.Fatalf("Expm(%v) is zero, but %g is an eigenvalue", a, slow)
		}
	}
}
