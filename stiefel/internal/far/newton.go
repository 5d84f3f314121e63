package far

import "math"

// An outcome is how the polishing of a velocity ended.
type outcome int

const (
	missed  outcome = iota
	landed          // on the target
	outdone         // early, as it was not going to beat the geodesic in hand
)

// newton improves a velocity until its geodesic ends at the target, in at most so
// many steps of Levenberg and Marquardt's method. Its damping falls with the
// miss, which keeps it quick where the geodesics to the target form a continuum.
func (s *Solver) newton(velocity matrix, steps int) (miss float64, _ outcome, _ error) {
	const (
		// Steps that gain little on a miss below this are crawling along a valley.
		valley = 1e-2
		// Two shortest geodesics this close in velocity differ in length by
		// about the fourth power of it.
		same = 3e-3
	)
	w, shot := &s.w, &s.shot
	defer w.Release(w.Mark())
	gap, trialGap := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	step, trial := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	miss = shot.aim(gap, velocity)
	tolerance, damping, slow := s.reachable(), 1e-3, 0
	shot.reserve()
	for moved := true; steps > 0 && miss > tolerance && !math.IsInf(miss, 0); steps-- {
		if s.result.Found {
			if step.Combine(1, velocity, -1, s.Velocity); step.Norm() < same*shot.unit {
				return miss, outdone, nil
			}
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
