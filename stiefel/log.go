package stiefel

import (
	"errors"
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/skew"
	"github.com/orthoframe/orthoframe/stiefel/internal/far"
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
	m, err := New[T](u.Rows, u.Cols, beta, nil)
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
	defer m.work.Release(m.work.Mark())
	if err := m.shaped("stiefel: dst", dst); err != nil {
		return Report{}, err
	}
	chord, err := m.pair(u, v)
	if err != nil {
		return Report{}, err
	}
	tangent, err := m.log(chord, nil)
	if err == nil {
		m.join(dense.Matrix[T](dst), tangent)
	}
	return m.progress.Report, err
}

// Distance returns the length of the geodesic that [Manifold.Log] finds.
func (m *Manifold[T]) Distance(u, v mat.Dense[T]) (T, error) {
	defer m.work.Release(m.work.Mark())
	chord, err := m.pair(u, v)
	if err == nil {
		_, err = m.log(chord, nil)
	}
	if err != nil {
		return 0, err
	}
	return T(m.progress.Distance), nil
}

// log lends the logarithm for a chord, and leaves its report in m.progress.
// A hint, if given, carries what one solve learned to the next for a similar pair.
func (m *Manifold[T]) log(chord split[T], hint []T) (tangent split[T], err error) {
	tangent = m.blank(chord.u)
	m.progress.begin(m.opts.Method)
	if m.opts.Method == Auto && m.p > 1 && m.q > 0 {
		err = m.autoLog(tangent, chord, hint)
	} else {
		err = m.reducedLog(tangent, chord, false)
	}
	if err == nil {
		m.progress.Distance = m.length(tangent)
	}
	return tangent, err
}

// logTo is log from the checked frame u to a point that checkPoints has passed.
func (m *Manifold[T]) logTo(u dense.Matrix[T], point mat.Dense[T], hint []T) (split[T], error) {
	chord, err := m.chord(u, pointName, point)
	if err != nil {
		return chord, err
	}
	return m.log(chord, hint)
}

// logBetween lends the logarithm from one of the checked points to another.
func (m *Manifold[T]) logBetween(points []mat.Dense[T], i, j int) (split[T], error) {
	u, err := m.frame(pointName, points[i])
	if err != nil {
		return split[T]{}, err
	}
	tangent, err := m.logTo(u, points[j], nil)
	if errors.Is(err, ErrNoPath) {
		err = noPathBetween(i, j)
	} else if err != nil {
		err = fault.Wrap(err, ", from points[", i, "] to points[", j, "]")
	}
	return tangent, err
}

func noPathBetween(i, j int) error {
	return fault.New(ErrNoPath, "stiefel: no path joins points[", i, "] and points[", j,
		"]: they are square and of opposite orientation")
}

// autoLog tries the series, and goes on to the search unless they give a
// geodesic that is proven shortest.
func (m *Manifold[T]) autoLog(tangent, chord split[T], hint []T) error {
	s, tolerance := m.series(), m.opts.Tolerance
	m.progress.Method = Series
	found, err := s.Solve(chord.inner, hint, tolerance, m.step)
	if err != nil {
		return err
	}
	if found = found && s.Normalizer(tangent.inner, tolerance); found {
		m.work.Mul(tangent.normal, chord.normal, tangent.inner)
		tangent.inner.Copy(s.A)
		if m.progress.Certified = s.Shortest(); m.progress.Certified {
			return nil
		}
	}
	return m.reducedLog(tangent, chord, found)
}

// reducedLog solves the problem in the basis [U Q]. If found is set, tangent
// already holds a geodesic, which the search is to prove or to beat.
func (m *Manifold[T]) reducedLog(tangent, chord split[T], found bool) error {
	w := &m.work
	defer w.Release(w.Mark())
	f, target, err := m.basis(chord)
	if err != nil {
		return err
	}
	target.AddDiagonal(1)
	velocity := w.Matrix(m.p+m.q, m.p)
	if m.q == 0 { // every method needs to know that a path exists
		err = m.rotationLog(velocity, target)
	}
	switch {
	case err != nil:
	case m.opts.Method != Auto:
		err = m.publishedLog(velocity, target)
	case m.q == 0:
		m.progress.Method, m.progress.Certified = ClosedForm, true
	case m.p == 1: // a great circle
		m.progress.Method, m.progress.Certified = ClosedForm, true
		velocity.Data[0], velocity.Data[1] = 0, T(math.Atan2(float64(target.Data[1]), float64(target.Data[0])))
	default:
		if found {
			velocity.Band(0, m.p).Copy(tangent.inner)
			w.TMul(velocity.Band(m.p, m.q), f.View(0, m.p, m.n, m.q), tangent.normal)
		}
		err = m.search(velocity, target, found)
	}
	if err == nil {
		m.expand(tangent, f, velocity)
	}
	return err
}

// rotationLog is the closed form for n = p.
func (m *Manifold[T]) rotationLog(velocity, target dense.Matrix[T]) error {
	err := m.rotation.FactorizeRotation(mat.Dense[T](target))
	if errors.Is(err, skew.ErrReflection) {
		return fault.New(ErrNoPath, "stiefel: no path joins u and v: they are square and det(uᵀv) = −1")
	} else if err != nil {
		return err
	}
	return m.rotation.Generator(mat.Dense[T](velocity))
}

// search runs the solver for far frames. That works in float64 whatever T is,
// because minimising an energy resolves only half the digits.
func (m *Manifold[T]) search(velocity, target dense.Matrix[T], found bool) error {
	p := &m.progress
	if m.far == nil {
		m.far = far.New(m.p, m.q, m.beta, far.Settings{
			Tolerance: m.opts.Tolerance, Strict: m.opts.given.Tolerance > 0,
			Starts: m.opts.Starts, Workers: m.opts.Workers, Step: m.step,
		})
	}
	dense.Convert(m.far.Target, target)
	if found {
		dense.Convert(m.far.Velocity, velocity)
	}
	before := p.Report
	p.Method = Path
	result, err := m.far.Solve(found)
	if p.exhausted() && errors.Is(err, ErrNoConvergence) {
		err = nil // the limit ends the search, and what it has found stands
	}
	switch {
	case err != nil:
		return err
	case !result.Found:
		return p.failure()
	case result.Improved:
		p.Residual = result.Miss
		dense.Convert(velocity, m.far.Velocity)
	default:
		p.Method, p.Residual = before.Method, before.Residual
	}
	p.Certified = result.Certified
	return nil
}
