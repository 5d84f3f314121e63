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

// reducedLog solves the problem in the basis [U Q]. If found is set, tangent
// already holds a geodesic, which the search is to prove or to beat.
func (m *Manifold[T]) reducedLog(tangent, difference split[T], found bool) error {
	w := &m.work
	defer w.Release(w.Mark())
	f, target, err := m.basis(difference)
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
	case m.named != nil:
		err = m.named(m, velocity, target)
	case m.q == 0:
		m.progress.Method, m.progress.Certified = ClosedForm, true
	case m.p == 1: // a great circle
		m.progress.Method, m.progress.Certified = ClosedForm, true
		velocity.Data[0], velocity.Data[1] = 0, T(math.Atan2(float64(target.Data[1]), float64(target.Data[0])))
	default:
		if found {
			velocity.Top().Copy(tangent.inner)
			w.TMul(velocity.Bottom(), f.View(0, m.p, m.n, m.q), tangent.normal)
		}
		err = m.search(velocity, target, found)
	}
	if err == nil {
		m.expand(tangent, f, velocity)
	}
	return err
}

// rotationLog is the closed form for n = p.
func (m *Manifold[T]) rotationLog(velocity, target *dense.Matrix[T]) error {
	err := m.rotation.FactorizeRotation(mat.Dense[T](*target))
	if errors.Is(err, skew.ErrReflection) {
		return fault.New(ErrNoPath, "stiefel: no path joins u and v: they are square and det(uᵀv) = −1")
	} else if err != nil {
		return err
	}
	return m.rotation.Generator(mat.Dense[T](*velocity))
}

// search runs the solver for far frames. That works in float64 whatever T is,
// because minimising an energy resolves only half the digits.
func (m *Manifold[T]) search(velocity, target *dense.Matrix[T], found bool) error {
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
