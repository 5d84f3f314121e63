package far

import (
	"math"

	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

// For β ≤ ½, Newton's equation J·step = gap has a symmetric form. Write the gap as
// a skew matrix R with RE = gap, and let 𝒥 be the averages on all skew matrices.
// Then X = [2βA −Bᵀ; B 0] changes by δX = 𝒥ₓ⁻¹(R + z) for a block-diagonal z, which
// must leave δX₂₂ = 0 and δX₁₁ = −(2β/τ)·𝒥ₐ⁻¹z₁₁. The matrix of these conditions is
// the Hessian of the energy over the rotations that keep the target, so it is
// positive at a minimum, and takes a tenth of the steps of the normal equations.
// It does not exist where two angles sum to 2π, as they do for symmetric targets.

// reach limits a step of descend. A longer one leaves a miss that the next cannot mend.
const reach = 0.4

// descend sets step by that form, with the Hessian shifted, to a residual of the
// given share. Where the Hessian is flat or negative, the step goes downhill.
func (s *shot) descend(step, gap matrix, shift, share float64) {
	w, m, p := s.w, gap.Rows, gap.Cols
	defer w.Release(w.Mark())
	r, direct, z, correction := w.Matrix(m, m), w.Matrix(m, m), w.Matrix(m, m), w.Matrix(m, m)
	reduced.Extend(r, gap, p, 1)
	s.outer.invert(w, direct, r)
	r.Scale(-1, direct)
	s.balance(r)
	s.solveHessian(z, r, shift, share*gap.Norm())
	s.balance(z)
	s.outer.invert(w, correction, z)
	direct.Add(min(1, reach/correction.Norm()), correction)
	step.Copy(direct.View(0, 0, m, p))
	step.Top().Scale(1/(2*s.beta), step.Top())
}

// solveHessian sets z by conjugate gradients, and uses up their right side, rest.
func (s *shot) solveHessian(z, rest matrix, shift, goal float64) {
	const limit = 100
	defer s.w.Release(s.w.Mark())
	direction, image, square := s.w.Clone(rest), s.w.Matrix(z.Rows, z.Rows), rest.Dot(rest)
	z.Zero()
	for i := 0; i < limit && square > goal*goal; i++ {
		s.hessian(image, direction)
		image.Add(shift, direction)
		size := square / direction.Dot(image)
		if z.Add(math.Abs(size), direction); size < 0 {
			return
		}
		rest.Add(-size, image)
		last := square
		square = rest.Dot(rest)
		direction.Combine(1, rest, square/last, direction)
	}
}

// hessian sets dst to the balanced Hessian times z.
func (s *shot) hessian(dst, z matrix) {
	w, p := s.w, s.target.Cols
	defer w.Release(w.Mark())
	balanced, inner := w.Clone(z), w.Matrix(p, p)
	s.balance(balanced)
	s.outer.invert(w, dst, balanced)
	s.balance(dst)
	if s.flow.Tau != 0 {
		s.inner.invert(w, inner, z.View(0, 0, p, p))
		dst.View(0, 0, p, p).Add(1, inner)
	}
}

// balance keeps the diagonal blocks of z, and scales the first by √(τ/2β),
// which brings the two terms of the Hessian to one size.
func (s *shot) balance(z matrix) {
	m, p := z.Rows, s.target.Cols
	z.View(0, p, p, m-p).Zero()
	z.View(p, 0, m-p, p).Zero()
	z.View(0, 0, p, p).Scale(math.Sqrt(s.flow.Tau/(2*s.beta)), z.View(0, 0, p, p))
}
