package schur

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/kernel"
	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

type matrix = mat.Dense[float64]

func build(n int, f func(i, j int) float64) matrix { return mattest.Build[matrix](n, n, f) }

func when(condition bool, x float64) float64 {
	if condition {
		return x
	}
	return 0
}

func cycle(n int) matrix {
	return build(n, func(i, j int) float64 { return when(i == (j+1)%n, 1) })
}

// byPrecision returns the value that suits T.
func byPrecision[T mat.Float, V any](single, double V) V {
	if kernel.Single[T]() {
		return single
	}
	return double
}

func seeds() uint64 {
	if testing.Short() {
		return 2
	}
	return 20
}

// check factorises input and tests all that the package promises of the form.
func check[T mat.Float](t *testing.T, name string, input matrix) *Form[T] {
	t.Helper()
	a := mattest.Convert[mat.Dense[T]](input)
	view, n := mattest.Padded(t, a), a.Rows
	var f Form[T]
	if err := f.Factorize(view); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	mattest.AtMost(t, name+": change to the input", mattest.Distance(view, a), 0)

	tol := 10 * float64(n) * dense.Epsilon[T]()
	tri, z := mattest.Convert[matrix](f.T()), mattest.Convert[matrix](f.Z())
	residual := mattest.Distance(mattest.Mul(z, tri, z.Transpose()), mattest.Convert[matrix](a))
	mattest.AtMost(t, name+": residual", residual, tol*mattest.Norm(a))
	mattest.AtMost(t, name+": defect of Z", mattest.Defect(z), tol)
	checkBlocks(t, name, tri)
	return &f
}

func checkBlocks(t *testing.T, name string, tri matrix) {
	t.Helper()
	for i := 1; i < tri.Rows; i++ {
		b, c := tri.At(i-1, i), tri.At(i, i-1)
		switch {
		case mattest.Norm(tri.View(i, 0, 1, i-1)) != 0, c != 0 && i > 1 && tri.At(i-1, i-2) != 0:
			t.Errorf("%s: row %d of T is not quasi-triangular", name, i)
		case c != 0 && (tri.At(i-1, i-1) != tri.At(i, i) || b == 0 || (b > 0) == (c > 0)):
			t.Errorf("%s: the block that ends in row %d is not standard", name, i)
		}
	}
}

func TestRandom(t *testing.T) { mattest.Each(t, testRandom[float32], testRandom[float64]) }

func testRandom[T mat.Float](t *testing.T) {
	rng := mattest.Rand(1)
	orders := []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 15, 16, 17, 23, 24, 30}
	if !testing.Short() {
		orders = append(orders, 64, 150)
	}
	for _, n := range orders {
		check[T](t, fmt.Sprint("Gaussian ", n), mattest.Gaussian[matrix](rng, n, n))
		check[T](t, fmt.Sprint("orthogonal ", n), mattest.Frame[matrix](rng, n, n))
	}
}

// hardInputs returns matrices of the kinds that stall or overflow a plain QR iteration.
func hardInputs[T mat.Float](rng *rand.Rand) map[string]matrix {
	n := 3 + rng.IntN(14)
	g, q := mattest.Gaussian[matrix](rng, n, n), mattest.Frame[matrix](rng, n, n)
	disguised := func(f func(i, j int) float64) matrix { return mattest.Mul(q, build(n, f), q.Transpose()) }
	order, root := rng.Perm(n), 1.2+0.8*rng.Float64()
	inputs := map[string]matrix{
		"zero":               mat.New[float64](n, n),
		"ones":               build(n, func(_, _ int) float64 { return 1 }),
		"Hadamard":           build(2<<rng.IntN(4), func(i, j int) float64 { return float64(1 - bits.OnesCount(uint(i&j))%2*2) }),
		"lower Jordan block": build(n, func(i, j int) float64 { return when(i == j || i == j+1, 1) }),
		"cyclic shift":       cycle(n),
		"companion":          build(n, func(i, j int) float64 { return when(i == j+1, 1) + when(j-i == n-1, root) }),
		"permutation":        build(n, func(i, j int) float64 { return when(order[i] == j, 1) }),
		"small integers":     build(n, func(_, _ int) float64 { return float64(rng.IntN(5) / 2 % 2 * (1 - 2*rng.IntN(2))) }),
		"symmetric":          mattest.Combine(1, g, 1, g.Transpose()),
		"skew":               mattest.Combine(1, g, -1, g.Transpose()),
		"graded down":        build(n, func(i, j int) float64 { return math.Ldexp(g.At(i, j), -40*(i+j)) }),
		"graded up":          build(n, func(i, j int) float64 { return math.Ldexp(g.At(i, j), 40*(i+j+2-2*n)) }),
		"wild magnitudes":    build(n, func(i, j int) float64 { return math.Ldexp(g.At(i, j), rng.IntN(200)-100) }),
		"nilpotent":          disguised(func(i, j int) float64 { return when(j == i+1, 1) }),
		"nearly I":           disguised(func(i, j int) float64 { return when(i == j, 1) }),
		"one pair, repeated": disguised(func(i, j int) float64 { return when(i == j, 0.6) + when(i^1 == j, 0.8*float64(i-j)) }),
	}
	for _, link := range []float64{1e-3, 1e-6, 1e-9, math.Pow(10, -16*rng.Float64())} {
		m := 2 * (2 + rng.IntN(4))
		inputs[fmt.Sprint("swaps linked by ", link)] = build(m, func(i, j int) float64 {
			return when(i^1 == j, 1) + when(j%2 == 1 && i == (j+1)%m, link)
		})
	}
	nearlySkew := mat.New[float64](4, 4)
	for i, size := range []float64{1, 0.01, 0.02} {
		x := float64(T(size * (0.3 + 0.7*rng.Float64())))
		nearlySkew.Set(i, i+1, x)
		nearlySkew.Set(i+1, i, -x*(1-when(i == 1, dense.Epsilon[T]())))
	}
	inputs["one bit from skew"] = nearlySkew
	for _, s := range byPrecision[T]([]float64{1e-36, 1e-20, 1e20, 1e36}, []float64{1e-300, 1e-160, 1e160, 1e300}) {
		inputs[fmt.Sprint("Gaussian times ", s)] = mattest.Scale(s, g)
	}
	return inputs
}

func TestHardInputs(t *testing.T) { mattest.Each(t, testHardInputs[float32], testHardInputs[float64]) }

func testHardInputs[T mat.Float](t *testing.T) {
	for seed := range seeds() {
		for name, a := range hardInputs[T](mattest.Rand(seed)) {
			check[T](t, fmt.Sprint(name, ", seed ", seed), a)
		}
	}
}

func TestEveryKindOfBlock(t *testing.T) {
	mattest.Each(t, testEveryKindOfBlock[float32], testEveryKindOfBlock[float64])
}

func testEveryKindOfBlock[T mat.Float](t *testing.T) {
	values := []float64{0, 1, -1, 2, 1 + dense.Epsilon[T](), -1e-9, byPrecision[T](1e-44, 1e-320)}
	for code := range 7 * 7 * 7 * 7 {
		a := build(2, func(_, _ int) (x float64) {
			x, code = values[code%7], code/7
			return x
		})
		if mattest.Norm(a) > 1e-20 {
			check[T](t, fmt.Sprint(a.Data), a)
		}
	}
}

func TestUnderflowKeepsBlocksStandard(t *testing.T) {
	// The standard block has b = −0.38 of the least float64.
	a := mattest.Scale(math.SmallestNonzeroFloat64, matrix{Rows: 2, Cols: 2, Stride: 2, Data: []float64{1, -1, 2, -1}})
	tri, _, err := Decompose(a)
	if err != nil || tri.At(1, 0) == 0 {
		t.Fatalf("got %v, %v; want a 2 × 2 block", tri.Data, err)
	}
	checkBlocks(t, "subnormal", tri)
}

func TestEigenvalues(t *testing.T) {
	mattest.Each(t, testEigenvalues[float32], testEigenvalues[float64])
}

func testEigenvalues[T mat.Float](t *testing.T) {
	for n := 1; n <= 16; n++ {
		values := check[T](t, "cyclic shift", cycle(n)).Eigenvalues(make([]complex128, 3))
		if len(values) != n {
			t.Fatalf("%d eigenvalues, want %d", len(values), n)
		}
		for k, value := range values {
			if imag(value) > 0 && values[k+1] != cmplx.Conj(value) {
				t.Errorf("%v is followed by %v", value, values[k+1])
			}
			root, gap := cmplx.Rect(1, 2*math.Pi*float64(k)/float64(n)), math.Inf(1)
			for _, value := range values {
				gap = min(gap, cmplx.Abs(value-root))
			}
			mattest.AtMost(t, "gap to a root of unity", gap, 4*float64(n)*dense.Epsilon[T]())
		}
	}
}

func TestSmallBlockKeepsItsDigits(t *testing.T) {
	a := mat.Identity[float64](4, 4)
	dense.Of(a.View(1, 1, 3, 3)).Scale(1e-200, dense.Of(mattest.Frame[matrix](mattest.Rand(1), 3, 3)))
	for _, value := range check[float64](t, "two scales", a).Eigenvalues(nil)[1:] {
		mattest.AtMost(t, "error in the modulus", math.Abs(cmplx.Abs(value)/1e-200-1), 1e-14)
	}
}

func TestTriangularInputIsKept(t *testing.T) {
	rng := mattest.Rand(2)
	a := build(9, func(i, j int) float64 { return when(i <= j, rng.NormFloat64()) })
	f := check[float64](t, "triangular", a)
	mattest.AtMost(t, "‖T − a‖", mattest.Distance(f.T(), a), 0)
	mattest.AtMost(t, "‖Z − I‖", mattest.Distance(f.Z(), mat.Identity[float64](9, 9)), 0)
}

func TestRefusals(t *testing.T) { mattest.Each(t, testRefusals[float32], testRefusals[float64]) }

func testRefusals[T mat.Float](t *testing.T) {
	filled := func(x float64) mat.Dense[T] {
		return mattest.Build[mat.Dense[T]](3, 3, func(i, _ int) float64 { return when(i > 0, x) })
	}
	for _, c := range []struct {
		a    mat.Dense[T]
		kind error
		text string
	}{
		{mat.Dense[T]{}, mat.ErrShape, "empty"},
		{mat.New[T](4, 2), mat.ErrShape, "4 × 2"},
		{mat.Dense[T]{Rows: 2, Cols: 2, Stride: 2, Data: make([]T, 3)}, mat.ErrShape, "too few"},
		{mat.Dense[T]{Rows: math.MaxInt, Cols: math.MaxInt, Stride: math.MaxInt}, mat.ErrShape, "too few"},
		{filled(math.NaN()), mat.ErrNonFinite, "(1, 0)"},
		{filled(math.Inf(-1)), mat.ErrNonFinite, "-Inf"},
		{filled(byPrecision[T](math.MaxFloat32, math.MaxFloat64)), mat.ErrRange, "overflows"},
	} {
		if _, _, err := Decompose(c.a); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.text) {
			t.Errorf("got %v, want %v with %q", err, c.kind, c.text)
		}
		f := check[T](t, "cyclic shift", cycle(3))
		if f.Factorize(c.a) == nil || f.T().Rows+f.Z().Rows+len(f.Eigenvalues(nil)) != 0 {
			t.Errorf("%s: the form is not empty", c.text)
		}
	}
}

func TestSweepLimit(t *testing.T) {
	q := newFrancis(new(dense.Work[float64]), 5)
	q.h.Copy(dense.Of(cycle(5)))
	if err := q.iterate(patience - 1); !errors.Is(err, mat.ErrNoConvergence) {
		t.Errorf("got %v, want no convergence before the first exceptional shift", err)
	}
}

func TestReuse(t *testing.T) { mattest.Each(t, testReuse[float32], testReuse[float64]) }

func testReuse[T mat.Float](t *testing.T) {
	rng := mattest.Rand(3)
	var f Form[T]
	var values []complex128
	for _, n := range []int{12, 33, 1, 7} {
		a := mattest.Gaussian[mat.Dense[T]](rng, n, n)
		factorize := func(a mat.Dense[T]) {
			if err := f.Factorize(a); err != nil {
				t.Fatal(err)
			}
			values = f.Eigenvalues(values)
		}
		mattest.AtMost(t, "allocations", testing.AllocsPerRun(5, func() { factorize(a) }), 0)

		tri, z, err := Decompose(f.Z().Clone())
		factorize(f.Z())
		if err != nil || !slices.Equal(tri.Data, f.T().Data) || !slices.Equal(z.Data, f.Z().Data) {
			t.Errorf("order %d: a used form, given its own Z, differs from a new one (%v)", n, err)
		}
	}
}

func BenchmarkFactorize(b *testing.B) {
	for _, n := range []int{4, 20, 40, 100, 200} {
		run := func(kind string, a matrix) {
			b.Run(fmt.Sprint(kind, "/", n), func(b *testing.B) {
				var f Form[float64]
				for b.Loop() {
					if err := f.Factorize(a); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		run("Gaussian", mattest.Gaussian[matrix](mattest.Rand(1), n, n))
		run("orthogonal", mattest.Frame[matrix](mattest.Rand(1), n, n))
	}
}
