// Package minimize finds a local minimum of a function of a frame by the L-BFGS method.
//
// A minimum does not depend on the metric, so the search uses the Euclidean one, in which a
// tangent is a plain matrix, and steps by the polar retraction. Gradients are kept in units of
// the first one, so that the scale of the cost does not matter.
//
// With a mass matrix M, a gradient is kept as the covector that the cost gives, whose plain inner
// product with a step is the slope. M⁻¹ turns it into a step.
package minimize

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/ambient"
	"github.com/orthoframe/orthoframe/stiefel/internal/coordinates"
	"github.com/orthoframe/orthoframe/stiefel/internal/geometry"
	"github.com/orthoframe/orthoframe/stiefel/internal/lbfgs"
)

// memory is the number of steps that L-BFGS remembers.
const memory = 10

// A Cost returns its value at u, and sets gradient to its Euclidean gradient.
type Cost[T dense.Float] func(gradient, u mat.Dense[T]) (T, error)

// Settings bound a search.
type Settings struct {
	Tolerance  float64 // of the gradient, relative to the first Euclidean one
	Strict     bool    // keep to it even where rounding puts it out of reach
	Iterations int
}

// A Result is documented as stiefel.Minimum.
type Result struct {
	Value, Gradient         float64
	Iterations, Evaluations int
}

// A Search runs one minimisation at a time.
type Search[T dense.Float] struct {
	settings Settings
	space    *ambient.Space[T]
	form     coordinates.Form[T]
	trace    func(geometry.Step) error

	result      Result
	unit        float64 // the norm of the first Euclidean gradient
	least       float64 // of the values so far
	here, trial point[T]
	step        *dense.Matrix[T]
	history     lbfgs.History[T]
	scale       float64 // the guess at the inverse Hessian
}

// A point is a frame with the cost there.
type point[T dense.Float] struct {
	u, weighed       *dense.Matrix[T] // U and MU
	gradient, vector *dense.Matrix[T] // the tangent part of the gradient, and M⁻¹ times that
	value            float64          // +Inf unless it and the gradient are finite
	length, norm     float64          // of the Riemannian gradient, for β = 1 and for the space's β
}

// New returns a search that has the space to itself. trace may be nil.
func New[T dense.Float](space *ambient.Space[T], form coordinates.Form[T], settings Settings, trace func(geometry.Step) error) *Search[T] {
	return &Search[T]{settings: settings, space: space, form: form, trace: trace}
}

// Run replaces a frame by the best that it reaches from there, even if there is an error.
func (s *Search[T]) Run(u *dense.Matrix[T], cost Cost[T]) (Result, error) {
	w := &s.space.Work
	w.Release(0)
	s.here, s.trial, s.step = s.newPoint(u), s.newPoint(u), w.Clone(u)
	s.history.Reserve(w, memory, u)
	s.result, s.unit, s.history.Count = Result{}, 0, 0
	var err error
	if s.here.weighed, err = s.form.Weigh(w, s.here.u); err == nil {
		err = s.iterate(cost)
	}
	u.Copy(s.here.u)
	s.result.Value, s.result.Gradient = s.here.value, s.here.norm*s.unit
	return s.result, err
}

// newPoint lends a point at u. Without a mass matrix, its matrices are the same in pairs.
func (s *Search[T]) newPoint(u *dense.Matrix[T]) point[T] {
	w := &s.space.Work
	at := point[T]{u: w.Clone(u), gradient: w.Clone(u)}
	if at.weighed, at.vector = at.u, at.gradient; s.form.Mass != nil {
		at.weighed, at.vector = w.Clone(u), w.Clone(u)
	}
	return at
}

func (s *Search[T]) iterate(cost Cost[T]) error {
	if err := s.evaluate(&s.here, cost); err != nil {
		return err
	}
	if s.least = s.here.value; math.IsInf(s.least, 0) {
		return fault.New(mat.ErrNonFinite, "stiefel: the cost or its gradient is NaN or Inf at ", fault.Whole("start"))
	}
	for max(s.here.norm, s.here.length) > s.settings.Tolerance {
		if s.result.Iterations == s.settings.Iterations {
			return s.failure("it reached the limit on iterations")
		}
		length, err := s.direction()
		if err != nil {
			return err
		}
		size, err := s.searchLine(length, cost)
		switch {
		case err != nil:
			return err
		case size > 0:
			err = s.accept(size)
		case s.history.Count > 0:
			s.history.Count = 0 // try the gradient alone
		default:
			return s.diagnose(cost)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// direction sets the quasi-Newton step, and returns its length.
func (s *Search[T]) direction() (length float64, _ error) {
	w := &s.space.Work
	defer w.Release(w.Mark())
	if s.history.Count == 0 {
		s.scale = 1 / s.here.length
	}
	s.step.Scale(-1, s.here.gradient)
	s.history.Unwind(s.step)
	vector, err := s.form.Solve(w, s.step)
	if err != nil {
		return 0, err
	}
	s.step.Scale(T(s.scale), vector)
	s.history.Rewind(s.step)
	s.project(s.step, s.here.weighed, s.here.u)
	weighed, err := s.form.Weigh(w, s.step)
	return math.Sqrt(s.step.Dot(weighed)), err
}

// accept moves to the trial point, which is size times the step away.
func (s *Search[T]) accept(size float64) error {
	if change, curve := s.history.Remember(s.step, size, s.trial.gradient, s.here.gradient); change != nil {
		s.scale = curve / (change.Dot(s.trial.vector) - change.Dot(s.here.vector))
	} else { // the cost curves down, so a longer step would have gained more
		s.scale *= 2 * size
	}
	s.here, s.trial = s.trial, s.here
	s.least = min(s.least, s.here.value)
	s.result.Iterations++
	if s.trace == nil {
		return nil
	}
	return s.trace(geometry.Step{Iteration: s.result.Iterations, Residual: s.here.norm})
}

func (s *Search[T]) failure(reason ...any) error {
	return fault.Wrap(fault.New(fault.ErrNoConvergence, "stiefel: no convergence: Minimize stopped in iteration ", s.result.Iterations,
		" with the gradient at ", s.here.norm, " of the first: "), reason...)
}
