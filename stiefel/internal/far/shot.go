package far

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

// A shot is a geodesic aimed at the target, and the Jacobian J of its end point.
//
// Vectors at the end point are carried back to E. A change of velocity is written
// in units that suit the metric: for large β it is βA, not A, that must move by
// less than a radian.
type shot struct {
	w          *work
	target     matrix
	beta, unit float64 // unit is the change of A for a unit step

	flow         reduced.Flow[float64]
	outer, inner average // over exp(tX) and over exp(−tτA)
}

// reserve takes the scratch memory of the Jacobian.
func (s *shot) reserve() {
	s.outer.reserve(s.w, s.target.Rows)
	s.inner.reserve(s.w, s.target.Cols)
}

// aim sets the shot to a velocity. It sets gap to the tangent part of the way
// from the end point to the target, and returns the length of that way, or +Inf
// for a velocity that is out of range.
func (s *shot) aim(gap, velocity matrix) float64 {
	w := s.w
	defer w.Release(w.Mark())
	if s.flow.Set(w, velocity, s.beta) != nil {
		return math.Inf(1)
	}
	s.flow.Carry(w, gap, s.target, -1)
	gap.AddDiagonal(-1)
	miss, top := gap.Norm(), gap.Top()
	top.Skew(w.Clone(top))
	return miss
}

// rounding estimates the least miss that aim can tell from zero.
func (s *shot) rounding() float64 {
	angles := reduced.LargestAngle(&s.flow.X) + math.Abs(s.flow.Tau)*reduced.LargestAngle(&s.flow.A)
	return 2 * dense.Epsilon[float64]() * float64(s.target.Rows) * (4 + angles)
}

// linearize sets J at the velocity last aimed.
func (s *shot) linearize() {
	s.outer.set(&s.flow.X, 1)
	s.inner.set(&s.flow.A, -s.flow.Tau)
}

// advance sets dst ← velocity + size·step. dst may be velocity.
func (s *shot) advance(dst, velocity, step matrix, size float64) {
	defer s.w.Release(s.w.Mark())
	change, a := s.w.Clone(step), step.Top()
	change.Top().CombineT(s.unit/2, a, -s.unit/2, a)
	dst.Combine(1, velocity, size, change)
}

// weighted lends x with its square top scaled.
func (s *shot) weighted(x matrix, weight float64) matrix {
	y := s.w.Clone(x)
	y.Top().Scale(weight, x.Top())
	return y
}

// push sets dst ← J·x.
func (s *shot) push(dst, x matrix) {
	w := s.w
	defer w.Release(w.Mark())
	s.outer.apply(w, dst, 1, s.weighted(x, s.beta*s.unit), 0, false)
	if tau := s.flow.Tau; tau != 0 {
		s.inner.apply(w, dst.Top(), tau/2*s.unit, x.Top(), 1, false)
	}
}

// pullBack sets dst ← Jᵀ·y.
func (s *shot) pullBack(dst, y matrix) {
	s.outer.apply(s.w, dst, 1, y, 0, true)
	s.pullBackInner(dst, y.Top())
}

// pullBackInner finishes an adjoint whose outer average is in dst, given the
// input y of the inner one.
func (s *shot) pullBackInner(dst, y matrix) {
	a := dst.Top()
	a.Scale(s.beta*s.unit, a)
	if tau := s.flow.Tau; tau != 0 {
		s.inner.apply(s.w, a, tau/2*s.unit, y, 1, true)
	}
}

// solve sets step to minimise ‖J·step − gap‖² + damping·‖step‖², by conjugate
// gradients on the normal equations (Hestenes and Stiefel, 1952). It stops once
// the first term is down to the given share of ‖gap‖, squared.
func (s *shot) solve(step, gap matrix, damping, share float64) {
	w, m, p := s.w, gap.Rows, gap.Cols
	defer w.Release(w.Mark())
	rest, slope, direction, image := w.Clone(gap), w.Matrix(m, p), w.Matrix(m, p), w.Matrix(m, p)
	step.Zero()
	s.pullBack(slope, rest)
	direction.Copy(slope)
	square, goal := slope.Dot(slope), share*gap.Norm()
	// With damping or a singular J the goal can be out of reach; then the slope ends it.
	flat := square * min(1e-6, 1e-3*share*share)
	for range min(3*m*p, 1000) {
		if !(square > flat) {
			return
		}
		s.push(image, direction)
		size := square / (image.Dot(image) + damping*direction.Dot(direction))
		step.Add(size, direction)
		rest.Add(-size, image)
		if rest.Norm() <= goal {
			return
		}
		s.pullBack(slope, rest)
		slope.Add(-damping, step)
		last := square
		square = slope.Dot(slope)
		direction.Combine(1, slope, square/last, direction)
	}
}
