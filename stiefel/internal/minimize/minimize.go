// Package minimize finds a local minimum of a function of a frame by the L-BFGS method.
//
// A minimum does not depend on the metric, so the search uses the Euclidean one, in which a
// tangent is a plain matrix, and steps by the polar retraction. Gradients are kept in units of
// the first one, so that the scale of the cost does not matter.
package minimize

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/ambient"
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
	u, gradient *dense.Matrix[T] // the tangent part of the gradient
	value       float64          // +Inf unless it and the gradient are finite
	norm        float64          // of the Riemannian gradient, in the metric β
}

// New returns a search that has the space to itself. trace may be nil.
func New[T dense.Float](space *ambient.Space[T], settings Settings, trace func(geometry.Step) error) *Search[T] {
	return &Search[T]{settings: settings, space: space, trace: trace}
}

// Run checks the start, and then sets dst to the best frame that it reaches, even if there is an error.
func (s *Search[T]) Run(dst, start *dense.Matrix[T], cost Cost[T]) (Result, error) {
	w := &s.space.Work
	w.Release(0)
	first, err := s.space.Frame("stiefel: start", start)
	if err != nil {
		return Result{}, err
	}
	s.here = point[T]{u: w.Clone(&first), gradient: w.Clone(&first)}
	s.trial, s.step = point[T]{u: w.Clone(&first), gradient: w.Clone(&first)}, w.Clone(&first)
	s.history.Reserve(w, memory, &first)
	s.result, s.unit, s.history.Count = Result{}, 0, 0
	err = s.iterate(cost)
	dst.Copy(s.here.u)
	s.result.Value, s.result.Gradient = s.here.value, s.here.norm*s.unit
	return s.result, err
}

func (s *Search[T]) iterate(cost Cost[T]) error {
	if err := s.evaluate(&s.here, cost); err != nil {
		return err
	}
	if s.least = s.here.value; math.IsInf(s.least, 0) {
		return fault.New(mat.ErrNonFinite, "stiefel: the cost or its gradient is NaN or Inf at ", fault.Whole("start"))
	}
	for max(s.here.norm, s.here.gradient.Norm()) > s.settings.Tolerance {
		if s.result.Iterations == s.settings.Iterations {
			return s.failure("it reached the limit on iterations")
		}
		size, err := s.searchLine(s.direction(), cost)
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

// direction sets the quasi-Newton step, and returns the cost's slope along it.
func (s *Search[T]) direction() (slope float64) {
	if s.history.Count == 0 {
		s.scale = 1 / s.here.gradient.Norm()
	}
	s.step.Scale(-1, s.here.gradient)
	s.history.Unwind(s.step)
	s.step.Scale(T(s.scale), s.step)
	s.history.Rewind(s.step)
	s.project(s.step, s.here.u)
	return s.step.Dot(s.here.gradient)
}

// accept moves to the trial point, which is size times the step away.
func (s *Search[T]) accept(size float64) error {
	if change, curve := s.history.Remember(s.step, size, s.trial.gradient, s.here.gradient); change != nil {
		s.scale = curve / change.Dot(change)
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

// evaluate calls the cost at a point's frame.
func (s *Search[T]) evaluate(at *point[T], cost Cost[T]) error {
	s.result.Evaluations++
	at.gradient.Zero()
	value, err := cost(mat.Dense[T](*at.gradient), mat.Dense[T](*at.u))
	at.value, at.norm = math.Inf(1), 0
	size := at.gradient.Norm()
	if s.unit == 0 && size*0 == 0 {
		s.unit = max(size, smallestUnit[T]())
	}
	if err != nil || value*0 != 0 || T(size/s.unit)*0 != 0 {
		return err
	}
	at.gradient.Scale(T(1/s.unit), at.gradient)
	twist := s.project(at.gradient, at.u)
	at.value = float64(value)
	at.norm = math.Sqrt(max(at.gradient.Dot(at.gradient)-twist, 0) + twist/s.space.Beta)
	return nil
}

// smallestUnit keeps the inverse of a gradient's norm finite.
func smallestUnit[T dense.Float]() float64 {
	if dense.Epsilon[T]() > 1e-10 {
		return 1e-37
	}
	return 1e-307
}

// project replaces x by its tangent part at u, and returns ‖A‖² for that part's A = uᵀx.
func (s *Search[T]) project(x, u *dense.Matrix[T]) float64 {
	w, p := &s.space.Work, s.space.P
	defer w.Release(w.Mark())
	inner, twist := w.Matrix(p, p), w.Matrix(p, p)
	w.TMul(inner, u, x)
	twist.Zero()
	if !s.space.Spans {
		twist.Skew(inner)
		inner.Add(-1, twist)
	}
	w.MulAdd(x, -1, u, inner, 1)
	return twist.Dot(twist)
}

func (s *Search[T]) failure(reason ...any) error {
	return fault.Wrap(fault.New(fault.ErrNoConvergence, "stiefel: no convergence: Minimize stopped in iteration ", s.result.Iterations,
		" with the gradient at ", s.here.norm, " of the first: "), reason...)
}
