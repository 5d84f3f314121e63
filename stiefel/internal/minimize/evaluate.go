package minimize

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/kernel"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/coordinates"
)

// evaluate calls the cost at a point's frame, and completes the point.
func (s *Search[T]) evaluate(at *point[T], cost Cost[T]) error {
	w := &s.space.Work
	defer w.Release(w.Mark())
	s.result.Evaluations++
	at.gradient.Zero()
	value, err := cost(mat.Dense[T](*at.gradient), mat.Dense[T](*at.u))
	at.value, at.length, at.norm = math.Inf(1), 0, 0
	size := at.gradient.Norm()
	if err == nil && s.unit == 0 && size*0 == 0 {
		err = s.setUnit(at.gradient, size)
	}
	if err != nil || value*0 != 0 || T(size/s.unit)*0 != 0 {
		return err
	}
	at.gradient.Scale(T(1/s.unit), at.gradient)
	twist := s.project(at.gradient, at.u, at.weighed)
	vector, err := s.form.Solve(w, at.gradient)
	square := at.gradient.Dot(vector)
	if err == nil && square < 0 {
		err = coordinates.ErrNotPositive()
	}
	if err == nil {
		at.vector.Copy(vector)
		at.value, at.length, at.norm = float64(value), math.Sqrt(square), math.Sqrt(max(square-twist, 0)+twist/s.space.Beta)
	}
	return err
}

// setUnit takes the length of the first gradient, whose Frobenius norm is given.
func (s *Search[T]) setUnit(gradient *dense.Matrix[T], size float64) error {
	smallest := 1e-307 // keeps the inverse finite
	if kernel.Single[T]() {
		smallest = 1e-37
	}
	if s.unit = max(size, smallest); s.form.Mass == nil || size < smallest {
		return nil
	}
	s.step.Scale(T(1/size), gradient)
	vector, err := s.form.Solve(&s.space.Work, s.step)
	square := s.step.Dot(vector)
	if err == nil && !(square > 0) {
		return coordinates.ErrNotPositive()
	}
	s.unit = max(size*math.Sqrt(square), smallest)
	return err
}

// project subtracts from x the multiple of normal that makes A = testᴴx skew, or 0 for
// subspaces, and returns ‖A‖². The two are U and MU for a step, and MU and U for a gradient.
func (s *Search[T]) project(x, test, normal *dense.Matrix[T]) float64 {
	w, p := &s.space.Work, s.space.P
	defer w.Release(w.Mark())
	inner, twist := w.Matrix(p, p), w.Matrix(p, p)
	s.form.Overlap(w, inner, test, x)
	twist.Zero()
	if !s.space.Spans {
		twist.Skew(inner)
		inner.Add(-1, twist)
	}
	w.MulAdd(x, -1, normal, inner, 1)
	return twist.Dot(twist) / float64(s.form.Width())
}
