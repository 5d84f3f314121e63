package stiefel

import (
	"errors"
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/skew"
	"github.com/orthoframe/orthoframe/stiefel/internal/completion"
	"github.com/orthoframe/orthoframe/stiefel/internal/path"
	"github.com/orthoframe/orthoframe/stiefel/internal/proof"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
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

// far holds the solvers for far frames.
type far struct {
	work       reduced.Work
	prover     proof.Prover
	completion completion.Solver
	path       path.Solver
}

// search runs the solvers for far frames.
func (m *Manifold[T]) search(velocity, target *dense.Matrix[T], found bool) error {
	p := &m.progress
	if m.far == nil {
		m.far = new(far)
		m.far.work.SetWorkers(m.opts.Workers)
	}
	w := &m.far.work
	defer w.Release(0)
	problem := reduced.Problem{
		Target: w.Matrix(m.p+m.q, m.p), Beta: m.beta, Tolerance: min(m.opts.Tolerance, 1e-4),
		Strict: m.opts.given.Tolerance > 0, Starts: m.opts.Starts, Step: m.step,
	}
	given := w.Matrix(m.p+m.q, m.p)
	dense.Convert(given, target)
	reduced.Orthonormalize(w, problem.Target, given) // it may have been rounded to float32
	var best reduced.Result
	if found {
		dense.Convert(given, velocity)
		best = reduced.Result{Velocity: given, Energy: reduced.Energy(given, m.beta), Residual: p.Residual}
		best.Verdict = m.far.prover.Judge(w, given, m.beta, p.Residual)
	}
	var err error
	method, complete := p.Method, best.Certified
	if before := best.Velocity; !complete && m.beta <= 0.5 {
		p.Method = Completion
		if best, complete, err = m.far.completion.Solve(w, &problem, best); best.Velocity != before {
			method = Completion
		}
	}
	if before := best.Velocity; !complete && err == nil {
		p.Method = Path
		if best, err = m.far.path.Solve(w, &problem, best); best.Velocity != before {
			method = Path
		}
	}
	if p.exhausted() && errors.Is(err, ErrNoConvergence) {
		err = nil // the limit ends the search, and what it has found stands
	}
	switch {
	case err != nil:
		return err
	case !best.Found():
		return p.failure()
	}
	dense.Convert(velocity, best.Velocity)
	p.Method, p.Residual, p.Certified = method, best.Residual, best.Certified
	p.LowerBound = max(best.Bound, proof.Chord(w, problem.Target, m.beta))
	return nil
}
