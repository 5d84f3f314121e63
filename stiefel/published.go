package stiefel

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/skew"
	"github.com/orthoframe/orthoframe/stiefel/internal/proof"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

// published is the state of the methods that are chosen by name. They run as
// their authors describe them, in the basis [U Q].
type published[T mat.Float] struct {
	w         *dense.Work[T]
	progress  *progress
	opts      *settings
	p, q      int
	beta, tau float64
	tolerance float64

	v, log  *dense.Matrix[T] // Vₖ, and [2βA −Bᵀ; B C]
	b, c    dense.Matrix[T]  // the blocks of log
	a, aHat *dense.Matrix[T]

	completion reduced.Completion[T]
	prover     proof.Prover
	wide       reduced.Work
	form       skew.Form[T]
	eigen      mat.SymEigen[T]
	// err is the first failure of a factorisation. Those fail only on an iterate
	// that has run away, so the steps record it and the loops check it.
	err error
}

// startPublished readies the published methods for rotations of order p + q, in scratch memory.
func (m *Manifold[T]) startPublished(p, q int) *published[T] {
	w := &m.work
	if m.published == nil {
		m.published = &published[T]{w: w, progress: &m.progress, opts: &m.opts, p: p, q: q, beta: m.beta, tau: 1 - 2*m.beta}
	}
	s := m.published
	s.err, s.tolerance = nil, m.opts.Tolerance
	if m.opts.given.Tolerance == 0 { // a Schur form rounds more than the series do, and A is divided by 2β
		s.tolerance = max(s.tolerance, 8*dense.Epsilon[T]()*float64(p+q)*min(max(1, 0.5/m.beta), 8))
	}
	s.v, s.log, s.a, s.aHat = w.Matrix(p+q, p+q), w.Matrix(p+q, p+q), w.Matrix(p, p), w.Matrix(p, p)
	s.b, s.c = *s.log.View(p, 0, q, p), *s.log.View(p, p, q, q)
	return s
}

// publishedLog sets velocity by the method that the options name.
func (m *Manifold[T]) publishedLog(velocity, target *dense.Matrix[T]) error {
	s := m.startPublished(m.p, m.q)
	var err error
	if m.opts.Method == Shooting {
		err = s.shoot(velocity, target)
	} else {
		s.note(s.completion.Complete(s.w, s.v, target))
		err = s.iterate()
		velocity.Copy(s.log.View(0, 0, m.p+m.q, m.p))
		velocity.Top().Copy(s.a)
	}
	if length := math.Sqrt(reduced.Energy(velocity, m.beta)); s.err == nil && length <= math.MaxFloat64 {
		m.progress.Distance = length
	}
	if err == nil {
		defer s.wide.Release(0)
		exact := s.wide.Matrix(velocity.Rows, velocity.Cols)
		dense.Convert(exact, velocity)
		verdict := s.prover.Judge(&s.wide, exact, m.pathBeta, s.tolerance)
		m.progress.Certified, m.progress.LowerBound = verdict.Certified, verdict.Bound
	}
	return err
}

func (s *published[T]) note(err error) {
	if s.err == nil {
		s.err = err
	}
}

// done records an iteration, and reports whether the loop should end.
func (s *published[T]) done(residual float64) (bool, error) {
	if s.err != nil || !(residual <= math.MaxFloat64) {
		return true, s.progress.failure()
	}
	if err := s.progress.step(residual); err != nil || residual <= s.tolerance {
		return true, err
	}
	if s.progress.exhausted() {
		return true, s.progress.failure()
	}
	return false, nil
}

// exp lends exp(t·x) for a skew x.
func (s *published[T]) exp(x *dense.Matrix[T], t float64) *dense.Matrix[T] {
	r := s.w.Matrix(x.Rows, x.Cols)
	if t == 0 {
		r.SetIdentity()
	} else if s.note(s.form.FactorizeSkew(mat.Dense[T](*x))); s.err == nil {
		s.note(s.form.Rotation(mat.Dense[T](*r), t))
	}
	return r
}
