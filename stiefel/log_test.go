package stiefel_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/orthoframe/orthoframe/internal/golden"
	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

func TestGolden(t *testing.T) { mt.Each(t, testGolden[float32], testGolden[float64]) }

func testGolden[T mat.Float](t *testing.T) {
	for _, c := range golden.Geodesics(t) {
		u, delta, v := golden.Dense[T](c.U), golden.Dense[T](c.Delta), golden.Dense[T](c.V)
		near(t, "Exp on "+c.Name, must(stiefel.Exp(u, delta, c.Beta)), golden.Dense[float64](c.V), accuracy[T]()/20)
		near(t, "Log on "+c.Name, must(stiefel.Log(u, v, c.Beta)), golden.Dense[float64](c.Delta), accuracy[T]())
		distance := float64(must(stiefel.Distance(u, v, c.Beta)))
		mt.AtMost(t, "Distance on "+c.Name, math.Abs(distance-c.Distance), accuracy[T]())
	}
}

func TestDigits(t *testing.T) {
	for _, c := range []struct {
		to         string
		beta, want float64
	}{
		{"three_sample1", 0.5, 0.257693045706}, {"three_sample1", 1, 0.293819327314},
		{"eight", 0.5, 2.814940427765}, {"eight", 1, 3.036567301964},
	} {
		got := must(stiefel.Distance(digits("three"), digits(c.to), c.beta))
		mt.AtMost(t, fmt.Sprint(c), math.Abs(got-c.want), 1e-12)
	}
}

// everywhere runs f on each shape with metrics on both sides of ½ and of 1.
func everywhere(t *testing.T, f func(t *testing.T, u matrix, beta float64)) {
	for i, s := range shapes {
		for _, beta := range []float64{0.05, 0.5, 1, 3} {
			t.Run(fmt.Sprint(s, beta), func(t *testing.T) { f(t, frame(mt.Rand(uint64(i)), s[0], s[1]), beta) })
		}
	}
}

func TestExp(t *testing.T) { mt.Each(t, testExp[float32], testExp[float64]) }

func testExp[T mat.Float](t *testing.T) {
	everywhere(t, func(t *testing.T, u matrix, beta float64) {
		rng, got := mt.Rand(20), view[T](t, like(u))
		m := manifold(got, beta, nil)
		// The sizes straddle the change from the series to the planes.
		for _, size := range []float64{0, 1e-9, 0.5, 3, 5, 9, 40} {
			delta := tangent(rng, u, size)
			check(t, m.Exp(got, view[T](t, u), view[T](t, delta)))
			near(t, fmt.Sprint("size ", size), got, exp(u, delta, beta), accuracy[T]()/10*(1+size*max(1, beta)))
			mt.AtMost(t, "defect", mt.Defect(got), accuracy[T]()/2)
		}
	})
}

func TestHugeBeta(t *testing.T) { mt.Each(t, testHugeBeta[float32], testHugeBeta[float64]) }

// The twist is as small as β is large, so the geodesic's angles stay moderate.
func testHugeBeta[T mat.Float](t *testing.T) {
	u := mat.Identity[float64](4, 2)
	for _, beta := range []float64{1e3, 1e6, 1e10, 1e15, 1e30} {
		for _, twist := range []float64{0, 0.2, 1.5} {
			delta := matrix{Rows: 4, Cols: 2, Stride: 2, Data: []float64{0, -twist / beta, twist / beta, 0, 0.5, 0, 0.1, 0.3}}
			near(t, fmt.Sprint(beta, twist), must(stiefel.Exp(to[T](u), to[T](delta), beta)), exp(u, delta, beta), accuracy[T]()/10)
		}
	}
}

func TestLooseToleranceStillReachesTheTarget(t *testing.T) {
	rng := mt.Rand(29)
	for i := range cases(20) {
		u, got := frame(rng, 4, 2), mat.New[float64](4, 2)
		v := nudge(rng, flip(rng, u), 0.03*float64(i))
		must(manifold(u, 0.5, &stiefel.Options{Tolerance: 0.1}).Log(got, u, v))
		near(t, "end point", exp(u, got, 0.5), v, 0.1)
	}
}

func TestLogInvertsExp(t *testing.T) {
	mt.Each(t, testLogInvertsExp[float32], testLogInvertsExp[float64])
}

func testLogInvertsExp[T mat.Float](t *testing.T) {
	everywhere(t, func(t *testing.T, u matrix, beta float64) {
		rng, got := mt.Rand(21), view[T](t, like(u))
		m := manifold(got, beta, nil)
		for _, size := range []float64{0, 1e-9, 1e-3, 0.4, 1.2 / max(1, beta)} {
			delta := tangent(rng, u, size)
			report := must(m.Log(got, view[T](t, u), view[T](t, exp(u, delta, beta))))
			near(t, fmt.Sprint("size ", size), got, delta, accuracy[T]())
			mt.AtMost(t, "distance", math.Abs(report.Distance-length(u, delta, beta)), accuracy[T]())
			if !report.Certified || report.Method == stiefel.Path {
				t.Errorf("size %g: %+v, want a certified result without a search", size, report)
			}
		}
	})
}

func TestDistanceIsSymmetricAndInvariant(t *testing.T) {
	everywhere(t, func(t *testing.T, u matrix, beta float64) {
		rng := mt.Rand(22)
		v := nudge(rng, u, 0.7)
		left, right := frame(rng, u.Rows, u.Rows), frame(rng, u.Cols, u.Cols)
		there, back := must(stiefel.Distance(u, v, beta)), must(stiefel.Distance(v, u, beta))
		mt.AtMost(t, "symmetry", math.Abs(there-back), 1e-11)
		turned := must(stiefel.Log(mt.Mul(left, u, right), mt.Mul(left, v, right), beta))
		near(t, "rotation", turned, mt.Mul(left, must(stiefel.Log(u, v, beta)), right), 1e-10)
		if self := must(stiefel.Distance(u, u, beta)); self != 0 {
			t.Errorf("d(u, u) = %g", self)
		}
	})
}

func TestSmallDistancesKeepTheirDigits(t *testing.T) {
	for _, angle := range []float64{1e-5, 1e-12, 1e-200} {
		for n, beta := range map[int]float64{3: 0.5, 5: 0.7} {
			u, v := mat.Identity[float64](n, 2), mat.Identity[float64](n, 2)
			v.Set(0, 0, math.Cos(angle))
			v.Set(2, 0, math.Sin(angle))
			mt.AtMost(t, fmt.Sprint(angle), math.Abs(must(stiefel.Distance(u, v, beta))/angle-1), 1e-14)
		}
	}
}

func TestOrientationsHaveAClosedForm(t *testing.T) {
	mt.Each(t, testOrientations[float32], testOrientations[float64])
}

func testOrientations[T mat.Float](t *testing.T) {
	rng := mt.Rand(27)
	for i := range 60 {
		u, angle := frame(rng, 3, 2), []float64{1e-9, 0.5, 2, 3, math.Pi - 1e-3, math.Pi}[i%6]
		delta := tangent(rng, u, 1)
		delta = mt.Scale(angle/length(u, delta, stiefel.Canonical), delta)
		v := exp(u, delta, stiefel.Canonical)
		if angle < math.Pi { // a half turn can go either way
			near(t, fmt.Sprint("angle ", angle), must(stiefel.Log(view[T](t, u), view[T](t, v), stiefel.Canonical)), delta, accuracy[T]()/10)
		}
		report := land[T](t, fmt.Sprint("angle ", angle), u, v, stiefel.Canonical, nil)
		mt.AtMost(t, "distance", math.Abs(report.Distance-angle), accuracy[T]()/10)
		if report.Method != stiefel.ClosedForm || !report.Certified {
			t.Errorf("angle %g: %+v", angle, report)
		}
	}
}

// Frames this tall are read in several bands, the last of them short.
func TestTallLogMayOverwriteEitherFrame(t *testing.T) {
	rng := mt.Rand(28)
	u := frame(rng, 1000, 3)
	delta, v := tangent(rng, u, 1), like(u)
	m := manifold(u, 0.8, nil)
	check(t, m.Exp(v, u, delta))
	for overwritten := range 2 {
		ends := [...]matrix{view[float64](t, u), view[float64](t, v)}
		must(m.Log(ends[overwritten], ends[0], ends[1]))
		near(t, fmt.Sprint("into frame ", overwritten), ends[overwritten], delta, 1e-11)
	}
}

func TestLowRankSteps(t *testing.T) {
	rng := mt.Rand(23)
	whole := frame(rng, 11, 5)
	u, outside := whole.View(0, 0, 11, 4), whole.View(0, 4, 11, 1)
	oneColumn := mt.Scale(0.9, mt.Mul(outside, mat.Identity[float64](1, 4)))
	sameSpan := mt.Mul(u, tangent(rng, mat.Identity[float64](4, 4), 0.8))
	for _, delta := range []matrix{oneColumn, sameSpan} {
		for method := stiefel.Auto; method <= stiefel.Shooting; method++ {
			got := like(u)
			must(manifold(u, 0.8, &stiefel.Options{Method: method}).Log(got, u, exp(u, delta, 0.8)))
			near(t, method.String(), got, delta, 1e-11)
		}
	}
}

// The paper's benchmark must stay on the series, with a proof and in few steps.
func TestBenchmarkPairsStayOnTheSeries(t *testing.T) {
	u, v := pairAt(mt.Rand(24), 60, 30, 0.32)
	for _, beta := range []float64{0.3, 0.5, 0.8, 1} {
		got := like(u)
		report := must(manifold(u, beta, nil).Log(got, u, v))
		near(t, "end point", exp(u, got, beta), v, 1e-11)
		if report.Method != stiefel.Series || !report.Certified || report.Iterations > 12 {
			t.Errorf("beta %g: %+v", beta, report)
		}
	}
}

func TestSameBitsWhateverCameBefore(t *testing.T) {
	rng := mt.Rand(25)
	u := frame(rng, 7, 3)
	targets := []matrix{nudge(rng, u, 0.5), frame(rng, 7, 3), mt.Scale(-1, u), nudge(rng, u, 1e-6), to[float64](to[float32](u))}
	for _, beta := range []float64{0.5, 2} {
		used := manifold(u, beta, nil)
		for _, i := range []int{0, 1, 2, 3, 4, 2, 0, 1} {
			got := like(u)
			must(used.Log(got, u, targets[i]))
			if want := must(stiefel.Log(u, targets[i], beta)); !slices.Equal(got.Data, want.Data) {
				t.Errorf("beta %g, target %d: a used Manifold differs from a new one", beta, i)
			}
		}
	}
}

func TestWorkersKeepTheBits(t *testing.T) {
	u, v := pairAt(mt.Rand(26), 140, 66, 0.1)
	one, three := like(u), like(u)
	must(manifold(u, 1, nil).Log(one, u, v))
	must(manifold(u, 1, &stiefel.Options{Workers: 3}).Log(three, u, v))
	if !slices.Equal(one.Data, three.Data) {
		t.Error("three workers differ from one")
	}
}

type meters float32

func TestNamedElementType(t *testing.T) {
	got := must(stiefel.Distance(to[meters](digits("three")), to[meters](digits("eight")), 1))
	mt.AtMost(t, "error", math.Abs(float64(got)-3.036567301964), 1e-5)
}
