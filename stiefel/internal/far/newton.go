package far

import "math"

// An outcome is how the polishing of a velocity ended.
type outcome int

const (
	missed  outcome = iota
	landed          // on the target
	outdone         // early, by the geodesic in hand, or by a tolerance that is below rounding
)

// newton improves a velocity until its geodesic ends at the target. It is bold
// where it can be, and if that fails starts again with so many careful steps.
func (s *Solver) newton(velocity matrix, steps int) (miss float64, _ outcome, _ error) {
	w := &s.w
	defer w.Release(w.Mark())
	s.shot.reserve()
	if s.beta <= 0.5 && steps > 0 {
		start := w.Clone(velocity)
		if miss, outcome, err := s.bold(velocity, 2*steps); outcome != missed || err != nil {
			return miss, outcome, err
		}
		velocity.Copy(start)
	}
	return s.careful(velocity, steps)
}

// bold takes whole steps from the symmetric form of Newton's equation. A step
// along a bent valley may raise the miss, for the next one to mend.
func (s *Solver) bold(velocity matrix, steps int) (miss float64, _ outcome, _ error) {
	w, shot := &s.w, &s.shot
	defer w.Release(w.Mark())
	gap, step := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	miss = shot.aim(gap, velocity)
	tolerance, lost, least, slow := s.reachable(), max(miss, 0.3), miss, 0
	for ; miss > tolerance; steps-- {
		if steps == 0 || slow > 4 || miss > lost || math.IsInf(miss, 0) {
			return miss, missed, nil
		}
		if s.known(velocity) {
			return miss, outdone, nil
		}
		if err := s.Step(miss); err != nil {
			return miss, missed, err
		}
		shot.linearize()
		shot.descend(step, gap, miss, max(min(0.01, miss), tolerance/16/miss))
		shot.advance(velocity, velocity, step, 1)
		miss = shot.aim(gap, velocity)
		// Long steps that leave a miss are walking down a valley.
		if slow++; miss < least/2 || step.Norm() > reach/2 {
			least, slow = miss, 0
		}
	}
	return miss, landed, nil
}

// known reports whether a velocity is all but that of the geodesic in hand.
func (s *Solver) known(velocity matrix) bool {
	// Two shortest geodesics this close in velocity differ in length by about
	// the fourth power of it.
	const same = 3e-3
	if !s.result.Found {
		return false
	}
	defer s.w.Release(s.w.Mark())
	difference := s.w.Clone(velocity)
	difference.Add(-1, s.Velocity)
	return difference.Norm() < same*s.shot.unit
}

// careful is Levenberg and Marquardt's method. Its damping falls with the miss,
// which keeps it quick where the geodesics to the target form a continuum.
func (s *Solver) careful(velocity matrix, steps int) (miss float64, _ outcome, _ error) {
	// Steps that gain little on a miss below this are crawling along a valley.
	const valley = 1e-2
	w, shot := &s.w, &s.shot
	defer w.Release(w.Mark())
	gap, trialGap := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	step, trial := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	miss = shot.aim(gap, velocity)
	tolerance, damping, slow := s.reachable(), 1e-3, 0
	for moved := true; steps > 0 && miss > tolerance && !math.IsInf(miss, 0); steps-- {
		if s.known(velocity) {
			return miss, outdone, nil
		}
		if slow >= 4 && s.Strict && miss < shot.rounding() {
			return miss, outdone, nil
		}
		if slow >= 4 && miss < valley {
			return s.slide(velocity, tolerance)
		}
		if err := s.Step(miss); err != nil {
			return miss, missed, err
		}
		if moved {
			shot.linearize()
		}
		shot.solve(step, gap, damping*miss, max(min(0.05, miss), tolerance/4/miss))
		shot.advance(trial, velocity, step, 1)
		trialMiss := shot.aim(trialGap, trial)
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
		return miss, landed, nil
	}
	return miss, missed, nil
}

// reachable returns the tolerance, raised to what rounding allows for the present shot.
func (s *Solver) reachable() float64 {
	if s.Strict {
		return s.Tolerance
	}
	return max(s.Tolerance, min(s.shot.rounding(), 100*s.Tolerance))
}
