package stiefel_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// twoSVDs returns u with about half its signs flipped, and its columns moved by 0.1,
// or if graded each by its own order of magnitude.
func twoSVDs(rng *rand.Rand, u matrix, graded bool) matrix {
	x := mt.Gaussian[matrix](rng, u.Rows, u.Cols)
	for j := range u.Cols {
		sign, noise := float64(1-2*rng.IntN(2)), 0.1
		if graded {
			noise = math.Pow(10, -1-9*rng.Float64())
		}
		for i := range u.Rows {
			x.Set(i, j, sign*u.At(i, j)+noise*x.At(i, j)/math.Sqrt(float64(u.Rows)))
		}
	}
	return must(stiefel.Nearest(x))
}

func TestFlippedSignsTakeFewStepsAtEveryBeta(t *testing.T) {
	rng, sizes := mt.Rand(40), [][2]int{{12, 6}, {15, 10}, {9, 8}, {30, 10}, {70, 30}}
	if testing.Short() {
		sizes = sizes[:1]
	}
	for _, s := range sizes {
		for i, beta := range []float64{0.7, 0.99, 1, 1, 1.02, 2} {
			u, name := frame(rng, s[0], s[1]), fmt.Sprint(s, " at beta ", beta)
			report := land[float64](t, name, u, twoSVDs(rng, u, i != 2), beta, &stiefel.Options{Starts: 1})
			mt.AtMost(t, name+": steps", float64(report.Iterations), 250)
			if beta >= 1 && s[0] >= 2*s[1] && !report.Certified {
				t.Errorf("%s is not certified", name)
			}
		}
	}
}

func TestDefaultStartsFindTheShortestForOddFlips(t *testing.T) {
	rng, beaten := mt.Rand(41), 0
	for range cases(60) {
		u := frame(rng, 12, 6)
		v := twoSVDs(rng, u, false)
		got := land[float64](t, "default", u, v, 0.7, nil).Distance
		mt.AtMost(t, "distance", got, land[float64](t, "many", u, v, 0.7, &stiefel.Options{Starts: 12}).Distance+1e-10)
		if got < land[float64](t, "one", u, v, 0.7, &stiefel.Options{Starts: 1}).Distance-1e-6 {
			beaten++
		}
	}
	if beaten == 0 && !testing.Short() {
		t.Error("no pair needed a further start")
	}
}

func TestBoundAllowsForTheResidualInTheMetric(t *testing.T) {
	rng, u := mt.Rand(42), mat.Identity[float64](4, 2)
	deltas := []matrix{
		must(mat.FromRows([][]float64{{0, .01}, {-.01, 0}, {.01, 0}, {-.03, -.02}})),
		must(mat.FromRows([][]float64{{0, .14}, {-.14, 0}, {.09, -.01}, {.25, -.06}})),
	}
	for range cases(20) {
		deltas = append(deltas, tangent(rng, u, 0.3*rng.Float64()))
	}
	for _, delta := range deltas {
		for _, beta := range []float64{0.1, 10, 100} {
			v := exp(u, delta, 1)
			distance, u32 := must(stiefel.Distance(u, v, beta)), to[float32](u)
			single := must(manifold(u32, beta, nil).Log(like(u32), u32, to[float32](v)))
			mt.AtMost(t, "bound in float32", single.LowerBound, distance+4e-6)
			mt.AtMost(t, "what it gives away", single.Distance-single.LowerBound, 1e-3)
			for _, method := range []stiefel.Method{stiefel.Auto, stiefel.Fixed, stiefel.Shooting} {
				report, err := manifold(u, beta, &stiefel.Options{Method: method, Tolerance: 1e-6, MaxIterations: 200}).Log(like(u), u, v)
				if err == nil {
					mt.AtMost(t, "bound by "+method.String(), report.LowerBound, distance+1e-6)
				}
			}
		}
	}
}

// Half way along any shortest geodesic is a mean of its ends.
func TestMeanWhereLogarithmsTie(t *testing.T) {
	rng := mt.Rand(43)
	for _, s := range [][2]int{{3, 2}, {4, 3}, {4, 2}, {5, 3}}[:cases(4)] {
		for _, beta := range []float64{0.5, 1, 1.5, 2} {
			for _, u := range []matrix{mat.Identity[float64](s[0], s[1]), frame(rng, s[0], s[1])} {
				for _, v := range []matrix{mt.Scale(-1, u), flip(rng, u)} {
					report, err := manifold(u, beta, nil).Mean(like(u), []matrix{u, v}, nil)
					if err != nil || !report.Spread {
						t.Fatalf("%v at beta %g: %+v, %v", s, beta, report, err)
					}
					mt.AtMost(t, "distance", math.Abs(report.Distance-must(stiefel.Distance(u, v, beta))/2), 1e-9)
				}
			}
		}
	}
}

func TestMeanAtALargeBetaTakesFewLogarithms(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a thousand far logarithms")
	}
	rng, logs, points := mt.Rand(44), 0, []matrix{}
	for range 15 {
		points = append(points, frame(rng, 3, 2))
	}
	count := func(s stiefel.Step) error {
		if s.Iteration == 1 {
			logs++
		}
		return nil
	}
	must(manifold(points[0], 50, &stiefel.Options{Trace: count}).Mean(like(points[0]), points, nil))
	mt.AtMost(t, "logarithms, in tables", float64(logs)/105, 25)
}
