package minimize

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
)

// longestStep keeps U + Δ so well conditioned that products alone make a frame of it.
const longestStep = 2

// searchLine finds a trial point along the step that lowers the cost, and returns how much
// of the step leads there, or 0 if none does. Where values differ by rounding alone, it judges
// by the slope (Hager and Zhang, 2005).
func (s *Search[T]) searchLine(length float64, cost Cost[T]) (size float64, _ error) {
	slope := s.step.Dot(s.here.gradient)
	size = min(1, longestStep/length)
	for first := true; slope < 0 && size*length > s.resolution(); first = false {
		if err := s.try(size, cost); err != nil {
			return 0, err
		}
		rise := (s.trial.value - s.here.value) / s.unit
		if rise <= 1e-4*size*slope && rise < -s.noise() {
			return size, nil
		}
		if (s.trial.value-s.least)/s.unit <= s.noise() {
			if now := s.step.Dot(s.trial.gradient); now <= -0.8*slope && (first || now >= 0.9*slope) {
				return size, nil
			}
		}
		// Go to the minimum of the parabola through the two values, within limits.
		size *= min(max(-0.5*size*slope/(rise-size*slope), 0.1), 0.5)
	}
	return 0, nil
}

// try evaluates the cost at the frame nearest to the present one plus size times the step.
func (s *Search[T]) try(size float64, cost Cost[T]) error {
	w := &s.space.Work
	defer w.Release(w.Mark())
	sum, defect, factor := s.trial.gradient, w.Matrix(s.space.P, s.space.P), w.Matrix(s.space.P, s.space.P)
	sum.Combine(1, s.here.u, T(size), s.step)
	weighed, err := s.form.Weigh(w, sum)
	if err != nil {
		return err
	}
	s.form.Overlap(w, factor, sum, weighed)
	defect.Sym(factor)
	defect.AddDiagonal(-1)
	if !w.InverseSqrt(factor, defect) {
		s.trial.value = math.Inf(1)
		return nil
	}
	w.Mul(s.trial.u, sum, factor)
	if s.form.Mass != nil {
		w.Mul(s.trial.weighed, weighed, factor)
	}
	return s.evaluate(&s.trial, cost)
}

// resolution is the length of a step that rounding would swallow.
func (s *Search[T]) resolution() float64 { return dense.Epsilon[T]() * math.Sqrt(float64(s.space.P)) }

// noise bounds the rounding of a value, whose terms may cancel.
func (s *Search[T]) noise() float64 {
	return 256 * (dense.Epsilon[T]()*math.Abs(s.here.value)/s.unit + s.resolution())
}

// diagnose explains why no step against the gradient lowers the cost, by central differences
// along it. It returns nil if the gradient is no more than the rounding of the frame makes it.
func (s *Search[T]) diagnose(cost Cost[T]) error {
	h, claimed := math.Cbrt(dense.Epsilon[T]()), s.here.length
	s.step.Scale(T(1/claimed), s.here.vector)
	var slope, curvature float64
	for _, side := range [...]float64{h, -h} {
		if err := s.try(side, cost); err != nil {
			return err
		}
		if math.IsInf(s.trial.value, 0) {
			return s.failure("no step lowers the cost, which is NaN or Inf close by")
		}
		slope += (s.trial.value - s.here.value) / s.unit / (2 * side)
		s.trial.gradient.Add(-1, s.here.gradient)
		if s.form.Mass != nil {
			s.trial.vector.Add(-1, s.here.vector)
		}
		curvature += math.Sqrt(math.Abs(s.trial.gradient.Dot(s.trial.vector))) / (2 * h)
	}
	switch {
	case claimed <= 16*s.resolution()*curvature && !s.settings.Strict:
		return nil
	case math.Abs(slope-claimed) > claimed/100+s.noise()/16/h+curvature*h*h:
		return s.failure("no step lowers the cost, and its gradient is probably wrong: along itself it gives a slope of ",
			claimed*s.unit, ", but a finite difference gives ", slope*s.unit)
	}
	return s.failure("no step lowers the cost, though its gradient agrees with a finite difference; the tolerance may be below its rounding")
}
