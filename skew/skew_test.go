package skew

import (
	"errors"
	"fmt"
	"math"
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

// A motion is a known form, from which both sides of exp and log can be built.
type motion struct {
	z      matrix
	angles []float64
}

func randomMotion(rng *rand.Rand, n int, angles ...float64) motion {
	return motion{mattest.Frame[matrix](rng, n, n), angles}
}

func motionOf[T mat.Float](f *Form[T]) motion {
	m := motion{z: mattest.Convert[matrix](f.Planes())}
	for _, angle := range f.Angles() {
		m.angles = append(m.angles, float64(angle))
	}
	return m
}

// assemble returns Z·blockdiag([x −y; y x], …)·Zᵀ.
func (m motion) assemble(block func(angle float64) (x, y float64)) matrix {
	d := mat.New[float64](m.z.Rows, m.z.Rows)
	for k, angle := range m.angles {
		x, y := block(angle)
		copy(d.Row(2 * k)[2*k:], []float64{x, -y})
		copy(d.Row(2*k + 1)[2*k:], []float64{y, x})
	}
	return mattest.Mul(m.z, d, m.z.Transpose())
}

func (m motion) generator() matrix {
	return m.assemble(func(angle float64) (x, y float64) { return 0, angle })
}

func (m motion) rotation(t float64) matrix {
	change := m.assemble(func(angle float64) (x, y float64) {
		return -2 * math.Pow(math.Sin(t*angle/2), 2), math.Sin(t * angle)
	})
	return mattest.Combine(1, mat.Identity[float64](m.z.Rows, m.z.Rows), 1, change)
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func tolerance[T mat.Float](n int) float64 { return 10 * float64(n) * dense.Epsilon[T]() }

func rounded[T mat.Float](m matrix) mat.Dense[T] { return mattest.Convert[mat.Dense[T]](m) }

func gap[T mat.Float](got mat.Dense[T], want matrix) float64 {
	return mattest.Distance(mattest.Convert[matrix](got), want)
}

func seeds() uint64 {
	if testing.Short() {
		return 1
	}
	return 10
}

// checkForm factorises input and tests the form against the angles it should have.
func checkForm[T mat.Float](t *testing.T, factorize func(*Form[T], mat.Dense[T]) error, input matrix, angles []float64) *Form[T] {
	t.Helper()
	n, f, view := input.Rows, new(Form[T]), mattest.Padded(t, rounded[T](input))
	must(t, factorize(f, view))
	mattest.AtMost(t, "change to the input", mattest.Distance(view, rounded[T](input)), 0)
	mattest.AtMost(t, "defect of Z", mattest.Defect(f.Planes()), tolerance[T](n))

	want, got := make([]float64, n/2), motionOf(f).angles
	copy(want, angles)
	slices.Sort(want)
	slices.Reverse(want)
	if len(got) != len(want) {
		t.Fatalf("%d angles at order %d", len(got), n)
	}
	for k, angle := range got {
		mattest.AtMost(t, fmt.Sprint("error in the angle ", want[k]), math.Abs(angle-want[k]), tolerance[T](n)*want[0])
		if math.Signbit(angle) || k > 0 && angle > got[k-1] {
			t.Errorf("angles %v are not non-negative and descending", got)
		}
	}

	a := mattest.Padded(t, mat.New[T](n, n))
	must(t, f.Generator(a))
	mattest.AtMost(t, "‖a + aᵀ‖", mattest.Norm(mattest.Combine(1, a, 1, a.Transpose())), 0)
	mattest.AtMost(t, "error of Generator", gap(a, motionOf(f).generator()), tolerance[T](n)*mattest.Norm(a))
	return f
}

// motions returns tiny, repeated, nearly equal and nearly straight angles, in
// random planes, with up to three directions that stay fixed.
func motions[T mat.Float](seed uint64) (all []motion) {
	const pi = math.Pi
	rng, tiny := mattest.Rand(seed), 1e-100
	if kernel.Single[T]() {
		tiny = 1e-30
	}
	sets := [][]float64{
		{0}, {tiny}, {1e-8, 3e-8}, {1e-4, 1e-12}, {0.8}, {0.9}, {pi / 2}, {pi / 2, pi / 2, pi / 2},
		{pi}, {pi - 1e-5}, {pi - 1e-9}, {pi - 1e-14}, {pi, pi}, {pi, pi, pi, 0}, {pi, pi / 2}, {pi - 1e-8, pi - 2e-8},
		{1, pi - 1}, {0.7, 0.7 + 1e-7}, {1e-8, pi - 1e-8}, slices.Repeat([]float64{2}, 6), slices.Repeat([]float64{0.3}, 5),
	}
	many := make([]float64, 1+rng.IntN(10))
	if seed == 1 {
		many = make([]float64, 40)
	}
	for k := range many {
		many[k] = pi * rng.Float64()
	}
	for _, angles := range append(sets, many) {
		for _, spare := range []int{0, 1, 2 + rng.IntN(2)} {
			all = append(all, randomMotion(rng, 2*len(angles)+spare, angles...))
		}
	}
	return append(all, randomMotion(rng, 1))
}

func TestSkewForm(t *testing.T) { mattest.Each(t, testSkewForm[float32], testSkewForm[float64]) }

func testSkewForm[T mat.Float](t *testing.T) {
	for seed := range seeds() {
		for _, m := range motions[T](seed) {
			a, n := m.generator(), m.z.Rows
			f := checkForm(t, (*Form[T]).FactorizeSkew, a, m.angles)
			mattest.AtMost(t, "residual", gap(motionOf(f).generator(), a), tolerance[T](n)*mattest.Norm(a))
			r := mattest.Padded(t, mat.New[T](n, n))
			for _, time := range []float64{0, 1, -40} {
				must(t, f.Rotation(r, time))
				mattest.AtMost(t, "error of Rotation", gap(r, m.rotation(time)), tolerance[T](n)*(1+math.Abs(time)*mattest.Norm(a)))
				mattest.AtMost(t, "defect of Rotation", mattest.Defect(r), 2*tolerance[T](n))
			}
		}
	}
}

func TestSkewFormAtAnyScale(t *testing.T) {
	mattest.Each(t, testSkewFormAtAnyScale[float32], testSkewFormAtAnyScale[float64])
}

func testSkewFormAtAnyScale[T mat.Float](t *testing.T) {
	scales := []float64{1e-305, 1e-160, 1e160, 1e307}
	if kernel.Single[T]() {
		scales = []float64{1e-36, 1e-20, 1e20, 1e37}
	}
	for _, s := range scales {
		m := randomMotion(mattest.Rand(1), 7, 3*s, 2*s, s)
		f := checkForm(t, (*Form[T]).FactorizeSkew, m.generator(), m.angles)
		mattest.AtMost(t, "residual", gap(motionOf(f).generator(), m.generator()), tolerance[T](7)*s)
	}
}

func TestRotationForm(t *testing.T) {
	mattest.Each(t, testRotationForm[float32], testRotationForm[float64])
}

func testRotationForm[T mat.Float](t *testing.T) {
	check := func(r matrix, angles ...float64) {
		f := checkForm(t, (*Form[T]).FactorizeRotation, r, angles)
		mattest.AtMost(t, fmt.Sprint("miss for ", angles), gap(motionOf(f).rotation(1), r), tolerance[T](r.Rows))
	}
	diagonal := func(signs ...float64) matrix {
		d := mat.New[float64](len(signs), len(signs))
		for i, sign := range signs {
			d.Set(i, i, sign)
		}
		return d
	}
	check(diagonal(-1, -1, -1, -1), math.Pi, math.Pi)
	check(diagonal(-1, 1, -1, 1, 1), math.Pi)
	check(matrix{Rows: 2, Cols: 2, Stride: 2, Data: []float64{0, 1, -1, 0}}, math.Pi/2)
	for seed := range seeds() {
		for _, m := range motions[T](seed) {
			check(m.rotation(1), m.angles...)
		}
	}
}

func TestLogUndoesExp(t *testing.T) {
	mattest.Each(t, testLogUndoesExp[float32], testLogUndoesExp[float64])
}

func testLogUndoesExp[T mat.Float](t *testing.T) {
	rng := mattest.Rand(2)
	for _, s := range []float64{1e-30, 1e-12, 1e-8, 1e-4, 0.1, 1, 2.5} {
		for n := 6; n < 12; n++ {
			a := randomMotion(rng, n, s, s*rng.Float64(), s*rng.Float64()).generator()
			r, err := Exp(rounded[T](a))
			must(t, err)
			back, err := Log(r)
			must(t, err)
			mattest.AtMost(t, fmt.Sprint("relative error at ", s), gap(back, a)/mattest.Norm(a), tolerance[T](n))
		}
	}
}

func TestNearbyInput(t *testing.T) {
	mattest.Each(t, testNearbyInput[float32], testNearbyInput[float64])
}

// A symmetric term leaves the skew part as it is, and a symmetric factor the nearest rotation.
func testNearbyInput[T mat.Float](t *testing.T) {
	const n = 5
	rng := mattest.Rand(3)
	for _, angle := range []float64{0.5, 2.5} {
		for _, share := range []float64{1e-8, 1e-3, 0.9, 1.1} {
			m, g := randomMotion(rng, n, angle, angle/2), mattest.Gaussian[matrix](rng, n, n)
			s := mattest.Combine(1, g, 1, g.Transpose())
			s = mattest.Scale(share*inputTolerance[T]()/2/dense.Of(s).MaxAbs(), s)
			a, r := m.generator(), m.rotation(1)
			exp, errExp := Exp(rounded[T](mattest.Combine(1, a, dense.Of(a).MaxAbs(), s)))
			log, errLog := Log(rounded[T](mattest.Combine(1, r, 1, mattest.Mul(r, s))))
			if share > 1 {
				if !errors.Is(errExp, ErrNotSkew) || !errors.Is(errLog, ErrNotOrthogonal) {
					t.Errorf("beyond the tolerance: got %v and %v", errExp, errLog)
				}
				continue
			}
			must(t, errors.Join(errExp, errLog))
			mattest.AtMost(t, "error of Exp", gap(exp, r), tolerance[T](n))
			mattest.AtMost(t, "error of Log", gap(log, a), tolerance[T](n)*angle)
		}
	}
}

func refused(t *testing.T, err, kind error, text string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want %v with %q", err, kind, text)
	}
}

func TestRefusals(t *testing.T) { mattest.Each(t, testRefusals[float32], testRefusals[float64]) }

func testRefusals[T mat.Float](t *testing.T) {
	exp := func(a mat.Dense[T]) error { _, err := Exp(a); return err }
	log := func(r mat.Dense[T]) error { _, err := Log(r); return err }
	pair := func(a, b, c, d float64) mat.Dense[T] {
		return rounded[T](matrix{Rows: 2, Cols: 2, Stride: 2, Data: []float64{a, b, c, d}})
	}
	for _, call := range []func(mat.Dense[T]) error{exp, log} {
		refused(t, call(mat.Dense[T]{}), mat.ErrShape, "empty")
		refused(t, call(mat.Identity[T](4, 2)), mat.ErrShape, "4 × 2")
		refused(t, call(mat.Dense[T]{Rows: 2, Cols: 2, Stride: 2, Data: make([]T, 3)}), mat.ErrShape, "too few")
		refused(t, call(pair(1, math.NaN(), 0, 1)), mat.ErrNonFinite, "(0, 1)")
		refused(t, call(pair(1, 0, math.Inf(1), 1)), mat.ErrNonFinite, "(1, 0)")
	}
	huge := math.MaxFloat64
	if kernel.Single[T]() {
		huge = math.MaxFloat32
	}
	refused(t, exp(pair(0, 1e-30, 0, 0)), ErrNotSkew, "1 times")
	refused(t, exp(pair(0, -1e16, 1e16, 0)), mat.ErrRange, "1e+16 radians")
	refused(t, exp(pair(0, -huge, huge, 0)), mat.ErrRange, "overflow")
	refused(t, log(pair(2, 0, 0, 2)), ErrNotOrthogonal, "= 3")
	refused(t, log(pair(huge, -huge, huge, huge)), ErrNotOrthogonal, "Inf")
	refused(t, log(pair(0, 1, 1, 0)), ErrReflection, "−1")
	for _, m := range motions[T](0) {
		mirror := mat.Identity[float64](m.z.Rows, m.z.Rows)
		mirror.Set(0, 0, -1)
		refused(t, log(rounded[T](mattest.Mul(m.rotation(1), mirror))), ErrReflection, "−1")
	}

	var f Form[T]
	dst := pair(1, 2, 3, 4)
	refused(t, f.Generator(dst), mat.ErrShape, "empty")
	must(t, f.FactorizeSkew(pair(0, -2, 2, 0)))
	refused(t, f.Generator(mat.New[T](3, 3)), mat.ErrShape, "dst")
	refused(t, f.Rotation(mat.New[T](2, 1), 1), mat.ErrShape, "dst")
	refused(t, f.Rotation(dst, math.NaN()), mat.ErrNonFinite, "t is")
	refused(t, f.Rotation(dst, -math.MaxFloat64), mat.ErrRange, "radians")
	refused(t, f.FactorizeRotation(dst), ErrNotOrthogonal, "rotation")
	refused(t, f.Rotation(dst, 1), mat.ErrShape, "empty")
	mattest.AtMost(t, "change to dst", mattest.Distance(dst, pair(1, 2, 3, 4)), 0)
}

func TestReuse(t *testing.T) { mattest.Each(t, testReuse[float32], testReuse[float64]) }

func testReuse[T mat.Float](t *testing.T) {
	rng := mattest.Rand(4)
	var f Form[T]
	for _, n := range []int{12, 41, 4, 7} {
		for _, angle := range []float64{0.1, 3} {
			a := rounded[T](randomMotion(rng, n, angle, angle/3).generator())
			dst := mat.New[T](n, n)
			mattest.AtMost(t, "allocations", testing.AllocsPerRun(5, func() {
				must(t, f.FactorizeSkew(a))
				must(t, f.Rotation(dst, 1))
				must(t, f.FactorizeRotation(dst))
				must(t, f.Generator(dst))
			}), 0)
			r, err := Exp(a)
			must(t, err)
			fresh, err := Log(r)
			must(t, err)
			if !slices.Equal(dst.Data, fresh.Data) {
				t.Errorf("order %d: a used form differs from a new one", n)
			}
		}
	}
}

func BenchmarkForm(b *testing.B) {
	for _, n := range []int{4, 20, 40, 100, 200} {
		var f Form[float64]
		g, dst := mattest.Gaussian[matrix](mattest.Rand(1), n, n), mat.New[float64](n, n)
		a := mattest.Combine(1, g, -1, g.Transpose())
		r, err := Exp(a)
		must(b, err)
		run := func(name string, call func() error) {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				must(b, f.FactorizeSkew(a))
				for b.Loop() {
					if err := call(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		run("FactorizeSkew", func() error { return f.FactorizeSkew(a) })
		run("FactorizeRotation", func() error { return f.FactorizeRotation(r) })
		run("Rotation", func() error { return f.Rotation(dst, 1) })
	}
}
