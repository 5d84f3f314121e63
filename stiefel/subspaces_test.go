package stiefel_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

func grassmann[T mat.Float](x mat.Dense[T], opts *stiefel.Options) *stiefel.Manifold[T] {
	return must(stiefel.NewGrassmann[T](x.Rows, x.Cols, opts))
}

// across returns the part of z that is orthogonal to the span of u.
func across(u, z matrix) matrix { return mt.Combine(1, z, -1, mt.Mul(u, mt.Mul(mt.Transpose(u), z))) }

// horizontal returns a random tangent of the span of u with the given norm, or 0 if there is one span only.
func horizontal(rng *rand.Rand, u matrix, size float64) matrix {
	if u.Rows == u.Cols {
		return like(u)
	}
	z := across(u, across(u, mt.Gaussian[matrix](rng, u.Rows, u.Cols)))
	return mt.Scale(size/mt.Norm(z), z)
}

// mix returns another basis of the same span.
func mix(rng *rand.Rand, u matrix) matrix { return mt.Mul(u, frame(rng, u.Cols, u.Cols)) }

func sameSpan[T mat.Float](t testing.TB, what string, got mat.Dense[T], want matrix, limit float64) {
	t.Helper()
	mt.AtMost(t, what+": defect", mt.Defect(got), limit)
	mt.AtMost(t, what, mt.Norm(across(want, to[float64](got))), limit)
}

func bothPrecisions(t *testing.T, single, double func(t *testing.T)) {
	t.Run("float32", single)
	t.Run("float64", double)
}

func everyShape(t *testing.T, f func(t *testing.T, rng *rand.Rand, u matrix)) {
	for i, s := range shapes {
		rng := mt.Rand(uint64(100 + i))
		t.Run(fmt.Sprint(s), func(t *testing.T) { f(t, rng, frame(rng, s[0], s[1])) })
	}
}

func TestSubspaceIdentities(t *testing.T) {
	mt.Each(t, testSubspaceIdentities[float32], testSubspaceIdentities[float64])
}

func testSubspaceIdentities[T mat.Float](t *testing.T) {
	everyShape(t, func(t *testing.T, rng *rand.Rand, u matrix) {
		base, got, limit := view[T](t, u), view[T](t, u), accuracy[T]()
		m, delta, a, b := grassmann(base, nil), horizontal(rng, u, 1.4), horizontal(rng, u, 1), horizontal(rng, u, 2)
		v := exp(u, delta, 0.5)
		check(t, m.Exp(got, base, view[T](t, delta)))
		near(t, "Exp", got, v, limit)

		report := must(m.Log(got, base, view[T](t, mix(rng, v))))
		near(t, "Log", got, delta, limit)
		mt.AtMost(t, "its length", math.Abs(report.Distance-mt.Norm(delta)), limit)
		if !report.Certified || report.LowerBound != report.Distance {
			t.Errorf("%+v", report)
		}
		back := must(m.Distance(view[T](t, mix(rng, v)), view[T](t, mix(rng, u))))
		mt.AtMost(t, "the way back, in other bases", math.Abs(float64(back)-report.Distance), limit)

		var g stiefel.Geodesic[T]
		check(t, errors.Join(m.Geodesic(&g, base, view[T](t, delta)), g.At(got, -3)))
		near(t, "Geodesic", got, exp(u, mt.Scale(-3, delta), 0.5), limit)

		z := mt.Gaussian[matrix](rng, u.Rows, u.Cols)
		for name, project := range map[string]func(dst, u, z mat.Dense[T]) error{"Project": m.Project, "Gradient": m.Gradient} {
			check(t, project(got, base, view[T](t, z)))
			near(t, name, got, across(u, z), limit)
		}
		mt.AtMost(t, "Inner", math.Abs(float64(must(m.Inner(base, view[T](t, a), view[T](t, b))))-inner(u, a, b, 1)), limit)
		check(t, m.RandomTangent(got, base, rng))
		mt.AtMost(t, "RandomTangent", math.Abs(float64(must(m.Norm(base, got)))-mt.Norm(a)), limit)

		// Transport is the rotation that carries u along the geodesic.
		carrier := must(mat.Expm(mt.Scale(2, skewPart(mt.Mul(delta, mt.Transpose(u))))))
		check(t, m.Transport(got, base, view[T](t, delta), view[T](t, b)))
		near(t, "Transport", got, mt.Mul(carrier, b), limit)

		for _, kind := range []stiefel.Retraction{stiefel.Polar, stiefel.QR} {
			check(t, m.Retract(got, base, view[T](t, b), kind))
			sameSpan(t, "Retract", got, must(stiefel.Nearest(mt.Combine(1, u, 1, b))), limit)
			check(t, m.InverseRetract(got, base, view[T](t, mix(rng, to[float64](got))), kind))
			near(t, "InverseRetract", got, b, 3*limit)
		}
	})
}

func TestPrincipalAngles(t *testing.T) {
	const right = math.Pi / 2
	rng := mt.Rand(110)
	for _, angles := range [][]float64{
		{1e-9, 1e-12, 0}, {1e-200, 0, 0}, {right, 0, 0}, {right, right, right}, {right, right - 1e-9, 1e-9}, {1, 1, 1}, {1e-8, 0.7, 1.5},
	} {
		for _, n := range []int{4, 5, 6, 11} { // with n < 2p, only n − p angles can differ from 0
			u, v, want := mat.Identity[float64](n, 3), mat.Identity[float64](n, 3), 0.0
			for j, angle := range angles[:min(3, n-3)] {
				v.Set(j, j, math.Cos(angle))
				v.Set(3+j, j, math.Sin(angle))
				want = math.Hypot(want, angle)
			}
			name, m, delta := fmt.Sprint(n, angles), grassmann(u, nil), like(u)
			mt.AtMost(t, name+": relative error", math.Abs(must(m.Distance(u, v))/want-1), 1e-13)
			basis := frame(rng, n, n)
			u, v = mix(rng, mt.Mul(basis, u)), mix(rng, mt.Mul(basis, v))
			mt.AtMost(t, name+": in other bases", math.Abs(must(m.Log(delta, u, v)).Distance-want), 1e-13)
			sameSpan(t, name+": end", exp(u, delta, 0.5), v, 1e-13)
		}
	}
}

func TestSubspaceToolsIgnoreTheBases(t *testing.T) {
	bothPrecisions(t, testSubspaceToolsIgnoreTheBases[float32], testSubspaceToolsIgnoreTheBases[float64])
}

func testSubspaceToolsIgnoreTheBases[T mat.Float](t *testing.T) {
	everyShape(t, func(t *testing.T, rng *rand.Rand, u matrix) {
		a, b := horizontal(rng, u, 0.3), horizontal(rng, u, 0.2)
		spokes, times := []matrix{a, b, mt.Scale(-1, a), mt.Scale(-1, b)}, []float64{0, 1, 3, 4}
		m, limit := grassmann(to[T](u), nil), accuracy[T]()
		var results [2][]mat.Dense[T]
		for trial := range results {
			var points, velocities []mat.Dense[T]
			for _, spoke := range spokes {
				turn := frame(rng, u.Cols, u.Cols)
				x := mt.Mul(exp(u, spoke, 0.5), turn)
				points = append(points, view[T](t, x))
				velocities = append(velocities, view[T](t, mt.Combine(1, mt.Mul(a, turn), 1, mix(rng, x))))
			}
			next := func() mat.Dense[T] {
				results[trial] = append(results[trial], view[T](t, u))
				return results[trial][len(results[trial])-1]
			}
			var curve stiefel.Curve[T]
			var field stiefel.Field[T]
			check(t, second(m.Mean(next(), points, nil)))
			check(t, errors.Join(second(m.Interpolate(&curve, points, times, stiefel.Piecewise)), curve.At(next(), 1.5)))
			check(t, errors.Join(second(m.Interpolate(&curve, points, times, stiefel.Smooth)), curve.At(next(), 1.5)))
			check(t, errors.Join(second(m.Hermite(&curve, points, velocities, times)), curve.At(next(), 1.5)))
			check(t, errors.Join(second(m.Fit(&field, points, column(times...))), field.At(next(), []float64{1.5})))
			table := mat.New[T](4, 4)
			must(m.Distances(table, points))
			mt.AtMost(t, "Distances", math.Abs(float64(table.At(0, 2))-2*mt.Norm(a)), limit)
		}
		sameSpan(t, "the mean", results[0][0], u, limit)
		for i, x := range results[0] {
			sameSpan(t, fmt.Sprint("tool ", i), results[1][i], must(stiefel.Nearest(to[float64](x))), limit)
		}
	})
}
