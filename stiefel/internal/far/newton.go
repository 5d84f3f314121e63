package far

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

// A shot is a geodesic and the derivative of its end point.
type shot struct {
	flow         reduced.Flow[float64]
	outer, inner average // over exp(tX) and over exp(−tτA)
}

// shoot improves a velocity until its geodesic ends at the target, in at most so
// many steps of Levenberg and Marquardt's method. Its damping falls with the
// miss, which keeps it quick where the geodesics to the target form a continuum.
func (s *Solver) shoot(velocity matrix, steps int) (miss float64, landed bool, err error) {
	w := &s.w
	defer w.Release(w.Mark())
	gap, trialGap := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	step, trial := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	miss = s.aim(gap, velocity)
	tolerance, damping := s.reachable(), 1e-3
	s.shot.outer.reserve(w, s.m)
	s.shot.inner.reserve(w, s.p)
	for moved := true; steps > 0 && miss > tolerance && !math.IsInf(miss, 0); steps-- {
		if err := s.Step(miss); err != nil {
			return miss, false, err
		}
		if moved {
			s.shot.outer.set(&s.shot.flow.X, 1)
			s.shot.inner.set(&s.shot.flow.A, -s.shot.flow.Tau)
		}
		s.leastSquares(step, gap, damping*miss, max(min(0.05, miss)*miss, tolerance/4))
		trial.Combine(1, velocity, 1, step)
		trialMiss := s.aim(trialGap, trial)
		if moved = trialMiss < miss; moved {
			velocity.Copy(trial)
			miss, gap, trialGap, damping = trialMiss, trialGap, gap, damping/4
		} else {
			damping *= 8
		}
	}
	return miss, miss <= tolerance, nil
}

// reachable returns the tolerance, raised to what rounding allows for the present shot.
func (s *Solver) reachable() float64 {
	if s.Strict {
		return s.Tolerance
	}
	flow := &s.shot.flow
	angles := reduced.LargestAngle(&flow.X) + math.Abs(flow.Tau)*reduced.LargestAngle(&flow.A)
	return max(s.Tolerance, min(2*dense.Epsilon[float64]()*float64(s.m)*(4+angles), 100*s.Tolerance))
}

// aim sets the shot to a velocity. It sets gap to the tangent part of the way
// from the end point to the target, carried back to E, and returns the length of
// that way, or +Inf for a velocity that is out of range.
func (s *Solver) aim(gap, velocity matrix) float64 {
	w := &s.w
	defer w.Release(w.Mark())
	if s.shot.flow.Set(w, velocity, s.beta) != nil {
		return math.Inf(1)
	}
	s.shot.flow.Carry(w, gap, s.Target, -1)
	gap.AddDiagonal(-1)
	miss := gap.Norm()
	gap.Band(0, s.p).Skew(w.Clone(gap.Band(0, s.p)))
	return miss
}

// leastSquares sets step to minimise ‖J·step − gap‖² + damping·‖step‖², by
// conjugate gradients on the normal equations (Hestenes and Stiefel, 1952). It
// stops once the first term is below goal².
func (s *Solver) leastSquares(step, gap matrix, damping, goal float64) {
	w := &s.w
	defer w.Release(w.Mark())
	rest, slope, direction, image := w.Clone(gap), w.Matrix(s.m, s.p), w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	step.Zero()
	s.pullBack(slope, rest)
	direction.Copy(slope)
	square := slope.Dot(slope)
	// With damping or a singular J the goal can be out of reach; then the slope ends it.
	flat := square * min(1e-6, 1e-3*goal*goal/gap.Dot(gap))
	for range min(3*s.m*s.p, 1000) {
		if !(square > flat) {
			break
		}
		s.push(image, direction)
		size := square / (image.Dot(image) + damping*direction.Dot(direction))
		step.Add(size, direction)
		rest.Add(-size, image)
		if rest.Norm() <= goal {
			break
		}
		s.pullBack(slope, rest)
		slope.Add(-damping, step)
		last := square
		square = slope.Dot(slope)
		direction.Combine(1, slope, square/last, direction)
	}
	a := step.Band(0, s.p)
	top := w.Clone(a)
	a.CombineT(s.unit()/2, top, -s.unit()/2, top)
}

// unit is the change of A for a unit of the unknown. For large β it is βA that
// must move by less than a radian.
func (s *Solver) unit() float64 { return 1 / max(1, s.beta) }

// push sets dst ← J·x, the motion of the end point when the velocity changes by x.
func (s *Solver) push(dst, x matrix) {
	w := &s.w
	defer w.Release(w.Mark())
	scaled, a := w.Clone(x), x.Band(0, s.p)
	scaled.Band(0, s.p).Scale(s.beta*s.unit(), a)
	s.shot.outer.apply(w, dst, 1, scaled, 0, false)
	if tau := s.shot.flow.Tau; tau != 0 {
		s.shot.inner.apply(w, dst.Band(0, s.p), tau/2*s.unit(), a, 1, false)
	}
}

// pullBack sets dst ← Jᵀ·y.
func (s *Solver) pullBack(dst, y matrix) {
	w, a := &s.w, dst.Band(0, s.p)
	s.shot.outer.apply(w, dst, 1, y, 0, true)
	a.Scale(s.beta*s.unit(), a)
	if tau := s.shot.flow.Tau; tau != 0 {
		s.shot.inner.apply(w, a, tau/2*s.unit(), y.Band(0, s.p), 1, true)
	}
}
