package mat_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/kernel"
	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

type matrix = mat.Dense[float64]

func fromRows[T mat.Float](rows ...[]float64) mat.Dense[T] {
	return mattest.Build[mat.Dense[T]](len(rows), len(rows[0]), func(i, j int) float64 { return rows[i][j] })
}

func gaussian[T mat.Float](seed uint64, rows, cols int) mat.Dense[T] {
	return mattest.Gaussian[mat.Dense[T]](mattest.Rand(seed), rows, cols)
}

// widen returns m/2^exponent in float64, where a test's own sums are in range.
func widen[T mat.Float](m mat.Dense[T], exponent int) matrix {
	return mattest.Build[matrix](m.Rows, m.Cols, func(i, j int) float64 { return math.Ldexp(float64(m.At(i, j)), -exponent) })
}

func diagonal[T mat.Float](values []T) mat.Dense[T] {
	m := mat.New[T](len(values), len(values))
	for i, x := range values {
		m.Set(i, i, x)
	}
	return m
}

// pick returns the value that suits T.
func pick[T mat.Float, V any](single, double V) V {
	if kernel.Single[T]() {
		return single
	}
	return double
}

func largest[T mat.Float]() float64 { return pick[T](math.MaxFloat32, math.MaxFloat64) }

// tolerance is the rounding allowed in a factorisation with this many rows.
func tolerance[T mat.Float](n int) float64 { return 4 * float64(n+1) * dense.Epsilon[T]() }

// orders reach past one block of reflectors and, in full runs, past two.
func orders() []int {
	if testing.Short() {
		return []int{1, 2, 3, 9, 35}
	}
	return []int{1, 2, 3, 5, 9, 20, 35, 67}
}

// A sample is a matrix with entries of about 2^exponent.
type sample[T mat.Float] struct {
	a        mat.Dense[T]
	exponent int
}

// eachSample runs f on padded matrices of the kinds that trouble factorisations,
// and checks that it leaves them unchanged.
func eachSample[T mat.Float](t *testing.T, rows, cols int, f func(t *testing.T, s sample[T])) {
	g := gaussian[float64](uint64(rows*cols), rows, cols)
	when := func(keep bool, x float64) float64 {
		if keep {
			return x
		}
		return 0
	}
	extreme := pick[T](115, 1010)
	for _, kind := range []struct {
		name     string
		exponent int
		entry    func(i, j int) float64
	}{
		{"Gaussian", 0, g.At},
		{"huge", extreme, g.At},
		{"tiny", -extreme, g.At},
		{"zero", 0, func(i, j int) float64 { return 0 }},
		{"ones", 0, func(i, j int) float64 { return 1 }},
		{"identity", 0, func(i, j int) float64 { return when(i == j, 1) }},
		{"shift", 0, func(i, j int) float64 { return when(i+1 == j, 1) }},
		{"repeated columns", 0, func(i, j int) float64 { return g.At(i, j/3) }},
		{"Hilbert", 0, func(i, j int) float64 { return 1 / float64(i+j+1) }},
		{"falling", 0, func(i, j int) float64 { return math.Ldexp(g.At(i, j), -9*(i+j)) }},
		{"rising", 0, func(i, j int) float64 { return math.Ldexp(g.At(i, j), 5*(i+j-rows-cols+2)) }},
		{"bidiagonal with holes", 0, func(i, j int) float64 { return when(i+1 == j || i == j && i%4 != 2, g.At(i, j)) }},
		{"cluster", 0, func(i, j int) float64 { return when(i == j, 1) + when(i+1 == j, 3*dense.Epsilon[T]()) }},
	} {
		t.Run(fmt.Sprintf("%s %dx%d", kind.name, rows, cols), func(t *testing.T) {
			a := mattest.Build[mat.Dense[T]](rows, cols, func(i, j int) float64 { return math.Ldexp(kind.entry(i, j), kind.exponent) })
			view := mattest.Padded(t, a)
			f(t, sample[T]{view, kind.exponent})
			wantSame(t, "the input", view, a)
		})
	}
}

// wantProduct checks that the factors multiply to the sample, apart from its scale.
func (s sample[T]) wantProduct(t *testing.T, first matrix, rest ...matrix) {
	t.Helper()
	a := widen(s.a, s.exponent)
	mattest.AtMost(t, "residual", mattest.Distance(mattest.Mul(first, rest...), a), tolerance[T](max(a.Rows, a.Cols))*mattest.Norm(a))
}

func wantOrthonormal[T mat.Float](t *testing.T, name string, m mat.Dense[T]) {
	t.Helper()
	mattest.AtMost(t, "defect of "+name, mattest.Defect(m), tolerance[T](m.Rows))
}

func wantSame[T mat.Float](t *testing.T, name string, got, want mat.Dense[T]) {
	t.Helper()
	if got.Rows != want.Rows || got.Cols != want.Cols || !slices.Equal(got.Clone().Data, want.Clone().Data) {
		t.Errorf("%s is %v, want %v", name, got.Clone(), want.Clone())
	}
}

func wantError(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("got error %q, want %q with the words %q", err, kind, words)
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
