package mat_test

import (
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

func TestEntrywise(t *testing.T) { mattest.Each(t, testEntrywise[float32], testEntrywise[float64]) }

func testEntrywise[T mat.Float](t *testing.T) {
	for _, n := range orders() {
		eachSample(t, n+1, n, func(t *testing.T, s sample[T]) {
			a := widen(s.a, s.exponent)
			limit := tolerance[T](n) * mattest.Norm(a)
			norm, err := mat.Norm(s.a)
			must(t, err)
			mattest.AtMost(t, "error of the norm", math.Abs(math.Ldexp(float64(norm), -s.exponent)-mattest.Norm(a)), limit)

			dst := mattest.Padded(t, mat.New[T](n+1, n))
			must(t, mat.Copy(dst, s.a))
			wantSame(t, "the copy", dst, s.a)
			must(t, mat.Combine(dst, 0.5, dst, -2, s.a))
			mattest.AtMost(t, "error of the sum", mattest.Distance(widen(dst, s.exponent), mattest.Scale(-1.5, a)), limit)
		})
	}
}

// Views of one array, at any offsets and strides, give what separate copies give.
func TestOverlap(t *testing.T) { mattest.Each(t, testOverlap[float32], testOverlap[float64]) }

func testOverlap[T mat.Float](t *testing.T) {
	rng := mattest.Rand(1)
	for seed := range uint64(300) {
		data, rows, cols := gaussian[T](seed, 1, 100).Data, 1+rng.IntN(4), 1+rng.IntN(18)
		view := func() mat.Dense[T] {
			return mat.Dense[T]{Rows: rows, Cols: cols, Stride: cols + rng.IntN(3), Data: data[rng.IntN(4):]}
		}
		dst, a, b := view(), view(), view()
		want := mattest.Combine(2, a, -1, b)
		must(t, mat.Combine(dst, 2, a, -1, b))
		wantSame(t, "the sum", dst, want)
		want = a.Clone()
		must(t, mat.Copy(dst, a))
		wantSame(t, "the copy", dst, want)
	}
}

func TestEntrywiseErrors(t *testing.T) {
	mattest.Each(t, testEntrywiseErrors[float32], testEntrywiseErrors[float64])
}

func testEntrywiseErrors[T mat.Float](t *testing.T) {
	a, huge, nan := gaussian[T](1, 2, 2), diagonal([]T{1, T(largest[T]())}), diagonal([]T{0, T(math.NaN())})
	dst, zero := a.Clone(), mat.New[T](2, 2)
	wantError(t, mat.Copy(dst, nan), mat.ErrNonFinite, "a is not finite")
	wantError(t, mat.Copy(dst, mat.New[T](2, 3)), mat.ErrShape, "dst is 2 × 2, not 2 × 3")
	wantError(t, mat.Combine(dst, 1, huge, 1, huge), mat.ErrRange, "overflows")
	wantError(t, mat.Combine(dst, 1, a, 0, nan), mat.ErrNonFinite, "b is not finite")
	wantError(t, mat.Combine(dst, T(math.Inf(1)), zero, 1, a), mat.ErrNonFinite, "alpha is +Inf")
	wantError(t, mat.Combine(dst, 1, a, T(math.NaN()), a), mat.ErrNonFinite, "beta is NaN")
	wantError(t, mat.Combine(dst, 1, a, 1, mat.New[T](3, 2)), mat.ErrShape, "b is 3 × 2, not 2 × 2")
	wantError(t, mat.Combine(dst.View(0, 0, 1, 2), 1, a, 1, a), mat.ErrShape, "dst is 1 × 2, not 2 × 2")
	wantSame(t, "dst after errors", dst, a)
	must(t, mat.Combine(dst, 1, huge, -1, huge))
	wantSame(t, "the difference of the largest entries", dst, zero)
}

func TestNormOfALongRow(t *testing.T) {
	const tenth = float32(0.1)
	norm, err := mat.Norm(mattest.Build[mat.Dense[float32]](1, 500*500, func(_, _ int) float64 { return float64(tenth) }))
	must(t, err)
	mattest.AtMost(t, "relative error", math.Abs(float64(norm)/(500*float64(tenth))-1), dense.Epsilon[float32]())
}

func TestArithmeticDoesNotAllocate(t *testing.T) {
	a, b, dst, small := gaussian[float64](1, 900, 9), gaussian[float64](2, 900, 9), mat.New[float64](900, 9), mat.New[float64](9, 9)
	for name, call := range map[string]func() error{
		"Copy":             func() error { return mat.Copy(dst, a) },
		"Combine":          func() error { return mat.Combine(dst, 1, a, -1, b) },
		"Combine in place": func() error { return mat.Combine(dst, 0.5, dst, 1, b) },
		"Norm":             func() error { _, err := mat.Norm(a); return err },
		"Mul":              func() error { return mat.Mul(dst, a, small) },
		"TMul":             func() error { return mat.TMul(small, a, b) },
	} {
		if count := testing.AllocsPerRun(10, func() { must(t, call()) }); count != 0 {
			t.Errorf("%s allocates %v times", name, count)
		}
	}
}
