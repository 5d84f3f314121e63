package stiefel_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

func column(values ...float64) matrix {
	return matrix{Rows: len(values), Cols: 1, Stride: 1, Data: values}
}

func headings(degrees ...float64) (points []matrix) {
	for _, d := range degrees {
		points = append(points, column(math.Cos(d*math.Pi/180), math.Sin(d*math.Pi/180)))
	}
	return points
}

// sampler returns a function that gives a curve's frames.
func sampler[T mat.Float](t *testing.T, curve *stiefel.Curve[T], shape matrix) func(time float64) matrix {
	got := view[T](t, shape)
	return func(time float64) matrix {
		check(t, curve.At(got, time))
		return to[float64](got)
	}
}

// largestJump halves the largest of many steps again and again, and returns what is left of it.
func largestJump(at func(time float64) matrix, from, to float64) (jump float64) {
	for level := range 30 {
		steps := 2
		if level == 0 {
			steps = 40
		}
		start, h, before := from, (to-from)/float64(steps), at(from)
		jump = -1
		for k := range steps {
			after := at(start + float64(k+1)*h)
			if d := mt.Distance(before, after); d > jump {
				jump, from, to = d, start+float64(k)*h, start+float64(k+1)*h
			}
			before = after
		}
	}
	return jump
}

// checkSmooth fails the test if a curve has a jump, or a kink at a knot. The
// bases of spans must not jump either, but may start to turn at a knot.
func checkSmooth(t *testing.T, name string, at func(time float64) matrix, times []float64, spans bool) {
	t.Helper()
	for i := 1; i < len(times); i++ {
		mt.AtMost(t, fmt.Sprint(name, ": jump in segment ", i), largestJump(at, times[i-1], times[i]), 1e-5)
		if i < len(times)-1 {
			h, knot := 1e-7*min(times[i]-times[i-1], times[i+1]-times[i]), at(times[i])
			left, right := mt.Combine(1, knot, -1, at(times[i]-h)), mt.Combine(1, at(times[i]+h), -1, knot)
			if spans {
				left, right = across(knot, left), across(knot, right)
			}
			mt.AtMost(t, fmt.Sprint(name, ": kink at knot ", i), mt.Distance(left, right), 1e-3*mt.Norm(left)+2e-11)
		}
	}
}

func TestSmoothCurveThroughUnevenTimes(t *testing.T) {
	points, times := headings(0, 20, 40, 60), []float64{0, 1, 22, 23}
	var curve stiefel.Curve[float64]
	must(manifold(points[0], 1, nil).Interpolate(&curve, points, times, stiefel.Smooth))
	at := sampler(t, &curve, points[0])
	checkSmooth(t, "headings", at, times, false)
	near(t, "halfway", at(11.5), headings(30)[0], 1e-12)
}

func TestCurvesAreSmoothForAnyTimes(t *testing.T) {
	rng := mt.Rand(140)
	for i := range cases(42) {
		s := [][2]int{{2, 1}, {3, 1}, {3, 2}, {3, 3}, {5, 2}, {4, 3}, {8, 3}}[i%7]
		points, times, velocities := []matrix{frame(rng, s[0], s[1])}, []float64{0}, []matrix{}
		for k := range 4 {
			points = append(points, nudge(rng, points[k], 2.5*rng.Float64()))
			times = append(times, times[k]+math.Pow(10, 2*rng.Float64()))
		}
		for _, x := range points {
			velocities = append(velocities, tangent(rng, x, 0.05))
		}
		m := manifold(points[0], []float64{0.5, 0.5, 1, 0.2, 3, 0.7}[i%6], nil)
		if i%6 == 0 {
			m = grassmann(points[0], nil)
		}
		var curve stiefel.Curve[float64]
		must(m.Interpolate(&curve, points, times, stiefel.Smooth))
		checkSmooth(t, fmt.Sprint("Smooth, case ", i), sampler(t, &curve, points[0]), times, i%6 == 0)
		must(m.Hermite(&curve, points, velocities, times))
		checkSmooth(t, fmt.Sprint("Hermite, case ", i), sampler(t, &curve, points[0]), times, i%6 == 0)
	}
}

func TestCurveEndsAllowForRounding(t *testing.T) {
	points, step := headings(0, 30), 0.1
	var curve stiefel.Curve[float64]
	must(manifold(points[0], 1, nil).Interpolate(&curve, points, []float64{0, 0.3}, stiefel.Piecewise))
	at := sampler(t, &curve, points[0])
	near(t, "three steps on", at(step+step+step), points[1], 0)
	near(t, "three steps back", at(0.3-step-step-step), points[0], 0)
	if err := curve.At(like(points[0]), 0.3+1e-12); !errors.Is(err, stiefel.ErrParameter) {
		t.Errorf("beyond rounding: %v", err)
	}
}

func TestHermite(t *testing.T) { bothPrecisions(t, testHermite[float32], testHermite[float64]) }

func testHermite[T mat.Float](t *testing.T) {
	var curve stiefel.Curve[T]
	everywhere(t, func(t *testing.T, u matrix, beta float64) {
		rng, times, h := mt.Rand(141), []float64{-1, 0.5, 2.5}, math.Sqrt(accuracy[T]())
		frames := []matrix{nudge(rng, u, 0.8), u, nudge(rng, u, 0.8)}
		if u.Rows > u.Cols && u.Rows < 7 { // a conjugate point
			frames[2] = mt.Scale(-1, u)
		}
		var points, velocities []mat.Dense[T]
		for _, x := range frames {
			points, velocities = append(points, view[T](t, x)), append(velocities, view[T](t, tangent(rng, x, 0.5)))
		}
		must(manifold(points[0], beta, nil).Hermite(&curve, points, velocities, times))
		at := sampler(t, &curve, u)
		for i, time := range times {
			for _, step := range []float64{-h, 0, h} {
				if times[0] <= time+step && time+step <= times[2] {
					near(t, fmt.Sprint("beside knot ", i), at(time+step), mt.Combine(1, frames[i], step, to[float64](velocities[i])), 12*h*h)
				}
			}
		}
	})
}

// snapshotBasis is the POD basis of section 5.4 in R. Zimmermann, "Hermite interpolation and
// data processing errors on Riemannian matrix manifolds", SIAM J. Sci. Comput. 42(5), 2020.
func snapshotBasis(mu float64) matrix {
	y := mt.Build[matrix](1001, 6, func(i, j int) float64 {
		x := float64(i) / 1000
		return math.Pow(x, 1+0.6*float64(j)) * math.Sin(math.Pi/2*mu*x)
	})
	norms := make([]float64, 6)
	for j := range norms {
		norms[j] = mt.Norm(y.View(1, j, 999, 1))
	}
	var svd mat.SVD[float64]
	if err := svd.Factorize(mt.Build[matrix](1001, 6, func(i, j int) float64 { return y.At(i, j) / norms[j] })); err != nil {
		panic(err)
	}
	return svd.U()
}

func TestPublishedInterpolationErrors(t *testing.T) {
	nodes := make([]float64, 6)
	for k := range nodes {
		nodes[k] = 2 - 0.3*math.Cos(float64(2*k+1)*math.Pi/12)
	}
	reference := snapshotBasis(nodes[3])
	m := manifold(reference, stiefel.Canonical, nil)
	basis := func(mu float64) matrix {
		u := snapshotBasis(mu)
		must(m.AlignSigns(u, u, reference))
		return u
	}
	var points, velocities []matrix
	for k, mu := range nodes {
		points, velocities = append(points, basis(mu)), append(velocities, mt.Combine(5e3, basis(mu+1e-4), -5e3, basis(mu-1e-4)))
		check(t, m.Project(velocities[k], points[k], velocities[k]))
	}
	var geodesics, hermite stiefel.Curve[float64]
	var field stiefel.Field[float64]
	must(m.Interpolate(&geodesics, points, nodes, stiefel.Piecewise))
	must(m.Hermite(&hermite, points, velocities, nodes))
	must(m.Fit(&field, points, column(nodes...)))
	var worst [3]float64
	for k := range 100 {
		mu, got := nodes[0]+(nodes[5]-nodes[0])*float64(k)/99, like(reference)
		want := basis(mu)
		for i, at := range []func(matrix, float64) error{
			geodesics.At, hermite.At, func(dst matrix, mu float64) error { return field.At(dst, []float64{mu}) },
		} {
			check(t, at(got, mu))
			worst[i] = max(worst[i], mt.Distance(got, want)/math.Sqrt(6))
		}
	}
	mt.AtMost(t, "geodesics, beside the published error", math.Abs(worst[0]-0.130078), 1e-6)
	mt.AtMost(t, "Hermite's curve, beside the published error", math.Abs(worst[1]-0.041813), 1e-6)
	mt.AtMost(t, "the field, where other radial functions gave 0.101003", worst[2], 0.11)
}
