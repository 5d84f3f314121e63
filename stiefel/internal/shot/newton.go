package shot

import (
	"math"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/jacobi"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

// An Outcome is how the polishing of a velocity ended.
type Outcome int

// The outcomes.
const (
	Missed  Outcome = iota
	Landed          // on the target
	Outdone         // early, by the geodesic in hand, or by a tolerance that is below rounding
	Stuck           // in a valley, which is dear to try again
)

// A Solver keeps the memory of its factorisations. Its zero value is ready.
type Solver struct {
	reduced.Problem
	w    *work
	m, p int
	best reduced.Result

	flow     reduced.Flow[float64] // the geodesic last aimed
	jacobian jacobi.Jacobian
	lu       mat.LU[float64]
}

// Land improves a velocity until its geodesic ends at the target, or is seen not
// to beat the best. It is bold where it can be, and if that fails starts again
// with so many careful steps.
func (s *Solver) Land(w *work, problem *reduced.Problem, velocity matrix, steps int, best reduced.Result) (miss float64, _ Outcome, _ error) {
	defer w.Release(w.Mark())
	s.Problem, s.w, s.m, s.p, s.best = *problem, w, velocity.Rows, velocity.Cols, best
	s.jacobian.Reserve(w, s.m, s.p, s.Beta)
	if s.Beta <= 0.5 && steps > 0 {
		start := w.Clone(velocity)
		if miss, outcome, err := s.bold(velocity, 2*steps); outcome != Missed || err != nil {
			return miss, outcome, err
		}
		velocity.Copy(start)
	}
	return s.careful(velocity, steps)
}

// bold takes whole steps from the symmetric form of Newton's equation. A step
// along a bent valley may raise the miss, for the next one to mend.
func (s *Solver) bold(velocity matrix, steps int) (miss float64, _ Outcome, _ error) {
	w, jacobian := s.w, &s.jacobian
	defer w.Release(w.Mark())
	gap, step := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	miss = s.aim(gap, velocity)
	tolerance, lost, least, slow := s.reachable(), max(miss, 0.3), miss, 0
	for ; miss > tolerance; steps-- {
		if steps == 0 || slow > 4 || miss > lost || math.IsInf(miss, 0) {
			return miss, Missed, nil
		}
		if s.known(velocity) {
			return miss, Outdone, nil
		}
		if err := s.Step(miss); err != nil {
			return miss, Missed, err
		}
		jacobian.Set(&s.flow, 1)
		jacobian.Descend(step, gap, miss, max(min(0.01, miss), tolerance/16/miss), jacobi.Reach)
		jacobian.Advance(velocity, velocity, step, 1)
		miss = s.aim(gap, velocity)
		// Long steps that leave a miss are walking down a valley.
		if slow++; miss < least/2 || step.Norm() > jacobi.Reach/2 {
			least, slow = miss, 0
		}
	}
	return miss, Landed, nil
}

// known reports whether a velocity is all but that of the geodesic in hand.
func (s *Solver) known(velocity matrix) bool {
	// Two shortest geodesics this close in velocity differ in length by about
	// the fourth power of it.
	const same = 3e-3
	if !s.best.Found() {
		return false
	}
	defer s.w.Release(s.w.Mark())
	difference := s.w.Clone(velocity)
	difference.Add(-1, s.best.Velocity)
	return difference.Norm() < same*s.jacobian.Unit
}

// careful is Levenberg and Marquardt's method. Its damping falls with the miss,
// which keeps it quick where the geodesics to the target form a continuum.
func (s *Solver) careful(velocity matrix, steps int) (miss float64, _ Outcome, _ error) {
	// Steps that gain little on a miss below this are crawling along a valley.
	const valley = 1e-2
	w, jacobian := s.w, &s.jacobian
	defer w.Release(w.Mark())
	gap, trialGap := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	step, trial := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	miss = s.aim(gap, velocity)
	tolerance, damping, slow := s.reachable(), 1e-3, 0
	for moved := true; steps > 0 && miss > tolerance && !math.IsInf(miss, 0); steps-- {
		if s.known(velocity) {
			return miss, Outdone, nil
		}
		if slow >= 4 && s.Strict && miss < s.rounding() {
			return miss, Outdone, nil
		}
		if slow >= 4 && miss < valley {
			return s.valley(velocity, tolerance)
		}
		if err := s.Step(miss); err != nil {
			return miss, Missed, err
		}
		if moved {
			jacobian.Set(&s.flow, 1)
		}
		jacobian.Solve(step, gap, damping*miss, max(min(0.05, miss), tolerance/4/miss), jacobi.MaxProducts)
		jacobian.Advance(trial, velocity, step, 1)
		trialMiss := s.aim(trialGap, trial)
		if slow++; trialMiss < miss/2 {
			slow = 0
		}
		if moved = trialMiss < miss; moved {
			velocity.Copy(trial)
			miss, gap, trialGap, damping = trialMiss, trialGap, gap, damping/4
		} else {
			damping *= 8
		}
	}
	if miss <= tolerance {
		return miss, Landed, nil
	}
	return miss, Missed, nil
}

// reachable returns the tolerance, raised to what rounding allows for the geodesic last aimed.
func (s *Solver) reachable() float64 {
	if s.Strict {
		return s.Tolerance
	}
	return max(s.Tolerance, min(s.rounding(), 100*s.Tolerance))
}
