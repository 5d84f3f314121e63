// Package shot polishes a velocity by Newton's method on its geodesic's end
// point, for any β, in the coordinates of package reduced.
package shot

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

type (
	matrix = reduced.Matrix
	work   = reduced.Work
)

// aim sets the flow to a velocity. It sets gap to the tangent part of the way
// from the end point to the target, and returns the length of that way, or +Inf
// for a velocity that is out of range.
func (s *Solver) aim(gap, velocity matrix) float64 {
	w := s.w
	defer w.Release(w.Mark())
	if s.flow.Set(w, velocity, s.Beta) != nil {
		return math.Inf(1)
	}
	s.flow.Carry(w, gap, s.Target, -1)
	gap.AddDiagonal(-1)
	miss, top := gap.Norm(), gap.Top()
	top.Skew(w.Clone(top))
	return miss
}

// rounding estimates the least miss that aim can tell from zero.
func (s *Solver) rounding() float64 {
	angles := reduced.LargestAngle(&s.flow.X) + math.Abs(s.flow.Tau)*reduced.LargestAngle(&s.flow.A)
	return 2 * dense.Epsilon[float64]() * float64(s.Target.Rows) * (4 + angles)
}
