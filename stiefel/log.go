package stiefel

import (
	"errors"
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// Log returns the velocity at u of the shortest geodesic to v, in the metric
// beta. See [Manifold.Log].
func Log[T mat.Float](u, v mat.Dense[T], beta float64) (mat.Dense[T], error) {
	m, dst, err := oneShot("stiefel: u", u, beta)
	if err != nil {
		return dst, err
	}
	_, err = m.Log(dst, u, v)
	return unless(dst, err)
}

// Distance returns the length of the shortest geodesic from u to v, in the
// metric beta. See [Manifold.Log].
func Distance[T mat.Float](u, v mat.Dense[T], beta float64) (T, error) {
	m, err := newDefault[T](u.Rows, u.Cols, beta)
	if err != nil {
		return 0, err
	}
	return m.Distance(u, v)
}

// Log sets dst to the velocity at u of the shortest geodesic that reaches v at
// time 1, so that Exp(u, dst) = v.
//
// The geodesic is proven shortest if the report says Certified; otherwise it is
// the shortest of those found. Where several tie, the same one is returned
// every time. Square frames of opposite orientation give [ErrNoPath].
func (m *Manifold[T]) Log(dst, u, v mat.Dense[T]) (Report, error) {
	if err := m.shaped("stiefel: dst", dense.Of(dst)); err != nil {
		return Report{}, err
	}
	err := m.log(dense.Of(dst), dense.Of(u), dense.Of(v), nil)
	return m.progress.Report, err
}

// Distance returns the length of the geodesic that [Manifold.Log] finds.
func (m *Manifold[T]) Distance(u, v mat.Dense[T]) (T, error) {
	if err := m.log(nil, dense.Of(u), dense.Of(v), nil); err != nil {
		return 0, err
	}
	return representable[T](m.progress.Distance)
}

// log sets dst to the logarithm from u to v, unless dst is nil, and leaves its
// report in m.progress. For the hint, see series.Solver.Solve.
func (m *Manifold[T]) log(dst *dense.Matrix[T], u, v *dense.Matrix[T], hint []T) error {
	w, report := &m.work, &m.progress
	defer w.Release(w.Mark())
	report.begin(m.opts.Method)
	defer func() {
		if report.Certified {
			report.LowerBound = report.Distance
		}
	}()
	chord, err := m.pair(u, v)
	if err != nil {
		return err
	}
	if m.opts.Method == Auto && m.n == 3 && m.p == 2 && m.beta == Canonical {
		report.Method, report.Distance, report.Certified = ClosedForm, chord.orientationLog(dst), true
		return nil
	}
	c, factor, found := &chord, w.Matrix(m.p, m.p), false
	if m.opts.Method == Auto && m.p > 1 && m.q > 0 {
		if found, err = m.seriesLog(factor, c, hint); err != nil {
			return err
		}
	}
	if report.Certified && m.quickLength(c, factor) {
		if dst != nil {
			m.span(dst, c, m.near.A, factor)
		}
		return nil
	}

	difference, tangent := m.splitChord(c), m.blank(c.u)
	if found {
		tangent.inner.Copy(m.near.A)
		w.Mul(tangent.normal, difference.normal, factor)
	}
	if !report.Certified {
		if err := m.reducedLog(tangent, difference, found); err != nil {
			return err
		}
	}
	if report.Distance = m.length(tangent); dst != nil {
		m.join(dst, tangent)
	}
	return nil
}

// seriesLog reports whether the series find a geodesic. If so, its A is in
// m.near, and its QB is (V − UM)·factor.
func (m *Manifold[T]) seriesLog(factor *dense.Matrix[T], c *chord[T], hint []T) (bool, error) {
	// Near a half turn the residual hardly feels the angle, so a loose one proves nothing.
	s, tolerance := m.series(), min(m.opts.Tolerance, 1e-4)
	m.progress.Method = Series
	found, err := s.Solve(c.inner, hint, tolerance, m.step)
	found = found && s.Normalizer(factor, tolerance)
	m.progress.Certified = found && s.Shortest()
	return found, err
}

// quickLength sets the distance that the series found from p × p matrices alone.
// It reports false where that loses digits: for a turn within the span at a
// small β, and for a distance whose square underflows.
func (m *Manifold[T]) quickLength(c *chord[T], factor *dense.Matrix[T]) bool {
	square := m.beta*m.near.A.Dot(m.near.A) + m.normalSquare(c, factor)
	if !(square > max(c.gram.Trace()/16, 1e-30)) {
		return false
	}
	m.progress.Distance = math.Sqrt(square)
	return true
}

// logBetween is log from one of the checked points to another.
func (m *Manifold[T]) logBetween(dst *dense.Matrix[T], points []mat.Dense[T], i, j int) error {
	err := m.log(dst, dense.Of(points[i]), dense.Of(points[j]), nil)
	if errors.Is(err, ErrNoPath) {
		return noPathBetween(i, j)
	} else if err != nil {
		return fault.Wrap(err, ", from points[", i, "] to points[", j, "]")
	}
	return nil
}

func noPathBetween(i, j int) error {
	return fault.New(ErrNoPath, "stiefel: no path joins points[", i, "] and points[", j,
		"]: they are square and of opposite orientation")
}
