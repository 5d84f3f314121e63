// Package trust takes Newton steps within a trust region (Nocedal and Wright,
// Numerical Optimization, 2006, chapters 4 and 7). Vectors are matrices, with
// the Frobenius inner product.
package trust

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
)

// A Step describes what Minimize found.
type Step struct {
	Length   float64
	Decrease float64 // of the model
	Interior bool    // the radius did not limit it, so it is Newton's step
}

// Minimize sets step to lower the model ⟨gradient, s⟩ + ½⟨s, hessian·s⟩ within
// the radius, by Steihaug's truncated conjugate gradients. It stops once the
// model's gradient is down to the goal, or after so many products.
func Minimize[T dense.Float](w *dense.Work[T], step, gradient *dense.Matrix[T], hessian func(dst, x *dense.Matrix[T]),
	radius, goal float64, products int) Step {
	defer w.Release(w.Mark())
	rest, image := w.Matrix(step.Rows, step.Cols), w.Matrix(step.Rows, step.Cols)
	rest.Scale(-1, gradient)
	direction, square, interior := w.Clone(rest), rest.Dot(rest), true
	step.Zero()
	for ; products > 0 && interior && square > goal*goal; products-- {
		hessian(image, direction)
		curvature, size := direction.Dot(image), ToEdge(step, direction, radius)
		if interior = curvature*size > square; interior {
			size = square / curvature
		}
		step.Add(T(size), direction)
		rest.Add(T(-size), image)
		last := square
		square = rest.Dot(rest)
		direction.Combine(1, rest, T(square/last), direction)
	}
	return Step{step.Norm(), (step.Dot(rest) - step.Dot(gradient)) / 2, interior}
}

// ToEdge returns the multiple of a direction that takes a step to the radius.
func ToEdge[T dense.Float](step, direction *dense.Matrix[T], radius float64) float64 {
	along, length := step.Dot(direction), direction.Dot(direction)
	return (math.Sqrt(along*along+length*max(radius*radius-step.Dot(step), 0)) - along) / length
}

// Judge compares the true decrease with the model's. It returns the next
// radius, and whether to take the step. Changes within the noise count as expected.
func (s Step) Judge(radius, decrease, noise float64) (next float64, take bool) {
	switch gain := (decrease + noise) / (s.Decrease + noise); {
	case gain > 0.75:
		return max(radius, 2*s.Length), true
	case gain > 0.25:
		return radius, true
	default:
		return s.Length / 3, gain > 0
	}
}
