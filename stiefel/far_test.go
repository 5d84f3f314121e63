package stiefel_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"testing"

	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/skew"
	"github.com/orthoframe/orthoframe/stiefel"
)

var pairs = flag.Int("pairs", 100, "how many pairs TestIndependentPairsLand solves")

// cases returns how many cases a test runs, which is fewer on a slow target.
func cases(n int) int {
	if testing.Short() {
		return (n + 4) / 5
	}
	return n
}

// land returns the report of a logarithm, having checked its end point and length.
func land[T mat.Float](t *testing.T, name string, u, v matrix, beta float64, opts *stiefel.Options) stiefel.Report {
	t.Helper()
	got := to[T](u)
	report, err := manifold(got, beta, opts).Log(got, got, to[T](v))
	if err != nil {
		t.Fatalf("%s on St(%d,%d), beta %g: %v", name, u.Rows, u.Cols, beta, err)
	}
	delta := to[float64](got)
	near(t, name+": end point", exp(u, delta, beta), v, accuracy[T]()*max(2, beta/10))
	mt.AtMost(t, name+": length", math.Abs(length(u, delta, beta)-report.Distance), accuracy[T]()*max(1, beta))
	// In float32 a bound gives away what the residual may have added to the distance.
	gap, allowed := report.Distance-report.LowerBound, 0.0
	if accuracy[T]() > 1e-10 {
		allowed = 5 * accuracy[T]() * max(1, math.Sqrt(beta))
	}
	if gap < 0 || report.Certified && gap > allowed {
		t.Errorf("%s: the bound does not fit %+v", name, report)
	}
	return report
}

func TestIndependentPairsLand(t *testing.T) {
	rng := mt.Rand(30)
	for i := range cases(*pairs) {
		n := 2 + rng.IntN(11)
		p, beta := 1+rng.IntN(min(n-1, 6)), 0.1*math.Pow(50, rng.Float64())
		land[float64](t, fmt.Sprint("pair ", i), frame(rng, n, p), frame(rng, n, p), beta, nil)
	}
}

func TestEveryKindLands(t *testing.T) {
	betas, sizes := []float64{0.01, 0.3, 0.5, 1, 2, 0.75, 100}, [][2]int{{3, 2}, {4, 3}, {7, 2}, {6, 3}, {6, 4}}
	for i, k := range kinds {
		t.Run(k.name, func(t *testing.T) {
			rng := mt.Rand(uint64(i))
			for j := range cases(len(betas)) {
				beta, size := betas[(i+j)%len(betas)], sizes[(i+j)%len(sizes)]
				if beta == 100 {
					size = sizes[i%2]
				}
				u := frame(rng, size[0], size[1])
				v, opts := k.target(rng, u), &stiefel.Options{Starts: 2}
				land[float64](t, "float64", u, v, beta, opts)
				land[float32](t, "float32", u, v, beta, opts)
			}
		})
	}
}

func TestFarPairOnEveryKernel(t *testing.T) {
	rng := mt.Rand(31)
	u, v := frame(rng, 21, 9), frame(rng, 21, 9)
	mt.EachKernel(t, func(t *testing.T) {
		if report := land[float64](t, "far", u, v, 1, nil); report.Method != stiefel.Path || !report.Certified {
			t.Errorf("%+v, want a certified path", report)
		}
	})
}

// With one normal direction and an even p, the flat region beside the antipode has
// walls of several scales, and a floor that falls by little more than rounding.
func TestBesideTheAntipodeOfAnAlmostSquareFrame(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes thousands of steps")
	}
	rng := mt.Rand(12)
	u := frame(rng, 13, 12)
	land[float64](t, "almost antipode", u, nudge(rng, mt.Scale(-1, u), 1e-10), 2, &stiefel.Options{Starts: 1})
}

func TestAntipodes(t *testing.T) {
	rng := mt.Rand(32)
	for _, beta := range []float64{0.01, 1, 100} {
		u := frame(rng, 5, 1)
		report := land[float64](t, "sphere", u, mt.Scale(-1, u), beta, nil)
		mt.AtMost(t, "sphere", math.Abs(report.Distance-math.Pi), 1e-14)
	}
	for _, s := range [][2]int{{3, 2}, {4, 3}, {5, 3}, {6, 5}, {9, 3}, {8, 4}} {
		for _, u := range []matrix{frame(rng, s[0], s[1]), mat.Identity[float64](s[0], s[1])} {
			report := land[float64](t, "antipode", u, mt.Scale(-1, u), 1, nil)
			mt.AtMost(t, fmt.Sprint(s), math.Abs(report.Distance-math.Pi*math.Sqrt(float64(s[1]))), 1e-11)
		}
	}
}

func TestTurnWithinTheSpanBoundsTheDistance(t *testing.T) {
	rng := mt.Rand(33)
	for i := range cases(12) {
		u, beta := frame(rng, 4+i%4, 3), []float64{0.2, 1, 4}[i%3]
		a := tangent(rng, mat.Identity[float64](3, 3), 4.4*rng.Float64())
		report := land[float64](t, "turn", u, mt.Mul(u, must(skew.Exp(a))), beta, nil)
		mt.AtMost(t, "distance", report.Distance, math.Sqrt(beta)*mt.Norm(a)+1e-11)
	}
	// For large β it pays to leave the span: here each column makes a half circle.
	u := frame(rng, 4, 2)
	mt.AtMost(t, "detour", math.Abs(must(stiefel.Distance(u, mt.Scale(-1, u), 4))-math.Pi*math.Sqrt2), 1e-11)
}

func TestFarDistanceIsAMetric(t *testing.T) {
	rng := mt.Rand(34)
	for i := range cases(10) {
		n, p := 3+i%4, 2+i%4/2
		u, v, w, lower := frame(rng, n, p), frame(rng, n, p), frame(rng, n, p), 0.0
		for _, beta := range []float64{0.1, 0.5, 0.8, 1, 3} {
			d := func(a, b matrix) float64 { return must(stiefel.Distance(a, b, beta)) }
			direct := d(u, v)
			mt.AtMost(t, "symmetry", math.Abs(direct-d(v, u)), 1e-10)
			mt.AtMost(t, "triangle", direct, d(u, w)+d(w, v)+1e-10)
			mt.AtMost(t, "distance at a smaller beta", lower, direct+1e-10)
			lower = direct
		}
	}
}

// A long geodesic is one way to its own end point, so a certified logarithm may not be longer.
func TestCertifiedIsNeverBeaten(t *testing.T) {
	rng, certified := mt.Rand(35), 0
	for i := range cases(120) {
		u, beta := frame(rng, 3+i%4, 2+i%4/2), []float64{0.1, 0.3, 0.5, 0.7, 2}[i%5]
		delta := tangent(rng, u, 1.5+3*rng.Float64())
		report := land[float64](t, "shot", u, exp(u, delta, beta), beta, &stiefel.Options{Starts: 1})
		if report.Certified {
			certified++
			mt.AtMost(t, fmt.Sprint("case ", i), report.Distance, length(u, delta, beta)+1e-10)
		}
	}
	if certified < cases(120)/4 {
		t.Errorf("only %d results were certified", certified)
	}
}

// Whatever the precision, the tolerance and the starts, no claim may be undercut.
func TestProofsHoldInFloat32AndAtALooseTolerance(t *testing.T) {
	rng, unproven := mt.Rand(37), 0
	for i := range cases(90) {
		u, beta := frame(rng, 5+i%4, 3), []float64{0.1, 0.5, 0.75, 1, 2}[i%5]
		v := kinds[[]int{0, 6, 7}[i%3]].target(rng, u)
		distance := land[float64](t, "best", u, v, beta, nil).Distance
		single := land[float32](t, "float32", u, v, beta, &stiefel.Options{Starts: 1})
		tolerance := []float64{0.3, 1e-3, 1e-4, 1e-7}[i%4]
		loose := must(manifold(u, beta, &stiefel.Options{Starts: 1, Tolerance: tolerance}).Log(like(u), u, v))
		mt.AtMost(t, "bound in float32", single.LowerBound, distance+2e-5)
		mt.AtMost(t, "bound at a loose tolerance", loose.LowerBound, distance+min(tolerance, 1e-3))
		if !single.Certified {
			unproven++
			mt.AtMost(t, "the chord", math.Sqrt(min(1, beta))*mt.Distance(u, v), single.LowerBound+1e-5)
		}
	}
	if unproven == 0 {
		t.Error("every pair was certified")
	}
}

func TestMostIndependentPairsAreCertified(t *testing.T) {
	rng, certified := mt.Rand(38), 0
	for i := range cases(100) {
		if land[float64](t, "pair", frame(rng, 18, 3), frame(rng, 18, 3), []float64{0.3, 0.5, 0.75}[i%3], nil).Certified {
			certified++
		}
	}
	mt.AtMost(t, "unproven share", 1-float64(certified)/float64(cases(100)), 0.15)
}

func TestCertifiedResultTakesOneStart(t *testing.T) {
	u, v := digits("three"), digits("eight")
	one, many := land[float64](t, "one", u, v, 1, &stiefel.Options{Starts: 1}), land[float64](t, "many", u, v, 1, nil)
	if !one.Certified || one != many {
		t.Errorf("one start gives %+v and the default %+v", one, many)
	}
}

func TestTraceSeesEveryStepAndCanStop(t *testing.T) {
	rng, stop := mt.Rand(36), errors.New("enough")
	u, v := frame(rng, 8, 4), frame(rng, 8, 4)
	var steps []stiefel.Step
	limit := math.MaxInt
	m := manifold(u, 2, &stiefel.Options{Trace: func(s stiefel.Step) error {
		if steps = append(steps, s); len(steps) == limit {
			return stop
		}
		return nil
	}})
	report := must(m.Log(like(u), u, v))
	if last := steps[len(steps)-1]; len(steps) != report.Iterations || last.Iteration != len(steps) || last.Method != stiefel.Path {
		t.Fatalf("%d steps that end in %+v, for %+v", len(steps), last, report)
	}
	for _, limit = range []int{1, 10, report.Iterations} {
		steps = nil
		dst := like(u)
		if _, err := m.Log(dst, u, v); !errors.Is(err, stop) || len(steps) != limit || mt.Norm(dst) != 0 {
			t.Errorf("asked to stop at step %d: %v after %d", limit, err, len(steps))
		}
	}
}
