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

func TestField(t *testing.T) { bothPrecisions(t, testField[float32], testField[float64]) }

// The logarithms at u are linear in sites that lie symmetrically, so u is the mean and the field is exact.
func testField[T mat.Float](t *testing.T) {
	var field stiefel.Field[T]
	everywhere(t, func(t *testing.T, u matrix, beta float64) {
		rng, got := mt.Rand(150), view[T](t, u)
		a, b := tangent(rng, u, 0.3), tangent(rng, u, 0.2)
		truth := func(x, y float64) matrix { return exp(u, mt.Combine(x, a, y, b), beta) }
		units := func(x, y float64) []float64 { return []float64{300 + 40*x, 1e-9 * y} }
		sites, points := mt.Padded(t, mat.New[float64](8, 2)), []mat.Dense[T]{}
		for i := range 4 {
			x, y := 2*rng.Float64()-1, 2*rng.Float64()-1
			copy(sites.Row(2*i), units(x, y))
			copy(sites.Row(2*i+1), units(-x, -y))
			points = append(points, view[T](t, truth(x, y)), view[T](t, truth(-x, -y)))
		}
		if report := must(manifold(got, beta, nil).Fit(&field, points, sites)); report.Spread || !report.Certified {
			t.Errorf("%+v", report)
		}
		for _, x := range [][2]float64{{0.1, -0.3}, {1.5, 1.2}} {
			check(t, field.At(got, units(x[0], x[1])))
			near(t, fmt.Sprint("at ", x), got, truth(x[0], x[1]), 3*accuracy[T]())
		}
	})
}

func TestFieldPassesThroughAnyDataInAnyUnits(t *testing.T) {
	rng := mt.Rand(151)
	u, sites, units := frame(rng, 6, 2), mt.Gaussian[matrix](rng, 9, 3), mat.New[float64](3, 3)
	for j, unit := range []float64{1e-12, -1, 1e15} {
		units.Set(j, j, unit)
	}
	for _, size := range []float64{0.5, 3} {
		points := make([]matrix, sites.Rows)
		for i := range points {
			points[i] = nudge(rng, u, size)
		}
		var plain, scaled stiefel.Field[float64]
		m, got, other, probe := manifold(u, 0.5, nil), like(u), like(u), mt.Gaussian[matrix](rng, 1, 3)
		if report := must(m.Fit(&plain, points, sites)); report.Spread != (size > 1) {
			t.Errorf("at a spread of %g: %+v", size, report)
		}
		for i, x := range points {
			check(t, plain.At(got, sites.Row(i)))
			near(t, "at a site", got, x, 1e-10)
		}
		must(m.Fit(&scaled, points, mt.Mul(sites, units)))
		check(t, errors.Join(plain.At(got, probe.Data), scaled.At(other, mt.Mul(probe, units).Data)))
		near(t, "in other units", other, got, 1e-10)
	}
}

func TestPCA(t *testing.T) { bothPrecisions(t, testPCA[float32], testPCA[float64]) }

// The points lie in opposite pairs along orthonormal tangents at u. Nine are more than the
// entries of the smallest frame, and fewer than those of the others.
func testPCA[T mat.Float](t *testing.T) {
	rng := mt.Rand(152)
	for _, s := range [][2]int{{4, 1}, {3, 3}, {7, 5}, {40, 3}} {
		for _, beta := range []float64{0, 0.1, 0.5, 3} { // 0 stands for subspaces
			u := frame(rng, s[0], s[1])
			m, draw, disguise := manifold(to[T](u), max(beta, 0.1), nil), tangent, func(_ *rand.Rand, x matrix) matrix { return x }
			if beta == 0 && s[0] > s[1] {
				m, draw, disguise, beta = grassmann(to[T](u), nil), horizontal, mix, 1
			}
			beta = max(beta, 0.1)
			sizes, axes := []float64{0.3, 0.2, 0.1}, []matrix{}
			points := []mat.Dense[T]{view[T](t, u), view[T](t, u), view[T](t, u)}
			for _, size := range sizes {
				x := draw(rng, u, 1)
				for _, axis := range axes {
					x = mt.Combine(1, x, -inner(u, x, axis, beta), axis)
				}
				x = mt.Scale(1/length(u, x, beta), x)
				axes = append(axes, x)
				for _, step := range []float64{size, -size} {
					points = append(points, view[T](t, disguise(rng, exp(u, mt.Scale(step, x), beta))))
				}
			}
			name, mean, variances := fmt.Sprint(s, beta), view[T](t, u), make([]float64, 2)
			directions := []mat.Dense[T]{view[T](t, u), view[T](t, u)}
			must(m.PCA(mean, directions, variances, points))
			near(t, name+": mean", mean, u, accuracy[T]())
			for k, direction := range directions {
				near(t, name+": direction", direction, axes[k], 10*accuracy[T]())
				mt.AtMost(t, name+": variance", math.Abs(variances[k]-2*sizes[k]*sizes[k]/8), accuracy[T]())
			}
		}
	}
}

func TestErrorsOfToolsForBases(t *testing.T) {
	rng := mt.Rand(153)
	u := frame(rng, 5, 2)
	m, spans, dst, way := manifold(u, 0.5, nil), grassmann(u, nil), like(u), horizontal(rng, u, 0.2)
	var line []matrix // on one geodesic
	for k := range 4 {
		line = append(line, exp(u, mt.Scale(float64(k), way), 0.5))
	}
	var field stiefel.Field[float64]
	var curve stiefel.Curve[float64]
	must(m.Fit(&field, line, column(0, 1, 2, 3)))
	fit := func(sites ...float64) error {
		return second(m.Fit(&field, line, matrix{Rows: 4, Cols: len(sites) / 4, Stride: len(sites) / 4, Data: sites}))
	}
	pca := func(count int) error {
		return second(m.PCA(dst, []matrix{like(u), like(u), like(u), like(u)}[:count], nil, line))
	}
	option := func(o stiefel.Options) error { return second(stiefel.NewGrassmann[float64](5, 2, &o)) }
	expect(t, []failure{
		{fit(0, 1, 2, 1), stiefel.ErrParameter, "sites[1] and sites[3] repeat"},
		{fit(0, 0, 1, 2, 2, 4, 3, 6), stiefel.ErrParameter, "on a line"},
		{fit(0, 7, 1, 7, 2, 7, 3, 7), stiefel.ErrParameter, "on a line"},
		{fit(mt.Gaussian[matrix](rng, 4, 4).Data...), mat.ErrShape, "too few frames"},
		{fit(0, 1, 2, math.NaN()), mat.ErrNonFinite, "sites is not finite"},
		{fit(0, 1, -1e308, 1e308), mat.ErrRange, "overflows"},
		{second(m.Fit(&field, line, column(0, 1))), mat.ErrShape, "2 sites for 4 points"},
		{field.At(dst, []float64{1, 2}), mat.ErrShape, "2 parameters"},
		{field.At(dst, []float64{math.Inf(1)}), mat.ErrNonFinite, "site is not finite"},
		{field.At(dst, []float64{1e9}), mat.ErrRange, "too far to extrapolate"},
		{new(stiefel.Field[float64]).At(dst, nil), stiefel.ErrParameter, "not been set"},

		{pca(0), mat.ErrShape, "directions is empty"},
		{pca(2), stiefel.ErrParameter, "vary in only 1"},
		{pca(4), stiefel.ErrParameter, "at most 3"},
		{second(m.PCA(dst, []matrix{dst}, []float64{0, 0}, line)), mat.ErrShape, "2 variances for 1 directions"},

		{second(m.Hermite(&curve, line[:2], []matrix{way, line[1]}, []float64{0, 1})), stiefel.ErrNotTangent, "velocities[1] is not tangent at points[1]"},
		{second(m.Hermite(&curve, line[:2], nil, []float64{0, 1})), mat.ErrShape, "0 velocities for 2 points"},
		{second(m.LogDerivative(dst, u, line[3], way)), stiefel.ErrNotTangent, "w is not tangent at v"},
		{m.ExpDerivative(dst, u, mt.Scale(1e18, way), way), mat.ErrRange, "no digit"},
		{m.Align(dst, dst, u, u, stiefel.ByOrder), mat.ErrShape, "turn is 5 × 2"},
		{m.Align(dst, matrix{}, u, u, 3), stiefel.ErrParameter, "alignment 3"},

		{option(stiefel.Options{Method: stiefel.Shooting}), stiefel.ErrParameter, "Method does not apply to subspaces"},
		{option(stiefel.Options{Starts: 2}), stiefel.ErrParameter, "Starts does not apply"},
		{spans.Exp(dst, u, tangent(rng, u, 1)), stiefel.ErrNotTangent, "delta is not tangent"},
	})
	if mt.Norm(dst) != 0 {
		t.Error("a call that failed wrote to its destination")
	}
	check(t, field.At(dst, []float64{1.5}))
	near(t, "the field, after the fits that failed", dst, exp(u, mt.Scale(1.5, way), 0.5), 1e-11)
}
