package shot

import (
	"math"

	"github.com/orthoframe/orthoframe/stiefel/internal/jacobi"
	"github.com/orthoframe/orthoframe/stiefel/internal/lbfgs"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

// valley lands a shot whose target lies a small ε from a symmetric one, such as
// a frame with flipped signs that was rounded in a file.
//
// The geodesics to the symmetric target form a curved continuum. Near it they
// become a valley of velocities that all miss by about ε, with the solution
// anywhere along it, and Newton's method crawls there in steps of √ε. Sliding is
// quickest in one valley, and plunging in valleys within valleys.
func (s *Solver) valley(velocity matrix, tolerance float64) (miss float64, outcome Outcome, err error) {
	const brief = 60 // rounds that get down most single valleys
	defer s.w.Release(s.w.Mark())
	if s.jacobian.Unknowns() <= jacobi.MostUnknowns {
		if miss, outcome, err = s.slide(velocity, tolerance, brief); outcome != Missed || err != nil {
			return miss, outcome, err
		}
		floor := s.w.Clone(velocity)
		if miss, outcome, err = s.plunge(velocity, tolerance); outcome != Missed || err != nil {
			return miss, outcome, err
		}
		velocity.Copy(floor)
	}
	if miss, outcome, err = s.slide(velocity, tolerance, 5000); outcome == Missed {
		outcome = Stuck
	}
	return miss, outcome, err
}

// slide descends the energy at the target along the valley by L-BFGS, and settles
// back to the valley's floor after each step. At the bottom the miss is 0.
func (s *Solver) slide(velocity matrix, tolerance float64, limit int) (miss float64, _ Outcome, _ error) {
	const noise = 1e-14 // the relative error of an energy
	w, jacobian := s.w, &s.jacobian
	defer w.Release(w.Mark())
	var h lbfgs.History
	h.Reserve(w, lbfgs.MaxMemory, velocity)
	gap, gradient, lastGradient := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	step, last := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	// J's singular values are about ε along the valley and about 1 across it. A
	// damping of ε cuts between the two.
	damping := s.aim(gap, velocity)
	stride, best, lowest, since := reduced.Stride(s.p), math.Inf(1), math.Inf(1), 0
	ceiling, retreats := math.Inf(1), 0
	for round := range limit {
		miss = s.settle(velocity, gap, damping, tolerance)
		if err := s.Step(miss); err != nil {
			return miss, Missed, err
		}
		if miss <= tolerance {
			return miss, Landed, nil
		}
		if since++; miss < 0.9*best {
			best, since = miss, 0
		}
		if since > 100+s.m*s.p/4 || math.IsInf(miss, 0) {
			break
		}
		energy := s.valleyEnergy(gradient, velocity, gap, damping)
		if energy > ceiling && retreats < 6 { // the step has climbed a wall, and would mislead the history
			velocity.Combine(0.25, velocity, 0.75, last)
			retreats++
			continue
		}
		if energy < lowest*(1-noise) { // the miss may not fall until the bottom is near
			lowest, since = energy, 0
		}
		scale := 0.0
		if round > 0 {
			last.Combine(1, velocity, -1, last)
			last.Top().Scale(1/jacobian.Unit, last.Top())
			if change, curve := h.Remember(last, 1, gradient, lastGradient); curve > 0 {
				scale = curve / change.Dot(change)
			}
		}
		if scale == 0 { // the floor curves downwards, so take a full stride
			h.Count, scale = 0, stride/gradient.Norm()
		}
		step.Scale(-1, gradient)
		h.Unwind(step)
		step.Scale(scale, step)
		h.Rewind(step)
		if h.Count > 3 && energy+20*step.Dot(gradient) > s.best.Bar(0)*(1-1e-10) {
			return miss, Outdone, nil
		}
		last.Copy(velocity)
		size := min(1, stride/step.Norm())
		jacobian.Advance(velocity, velocity, step, size)
		ceiling, retreats = energy*(1+noise)-10*size*step.Dot(gradient), 0
		gradient, lastGradient = lastGradient, gradient
	}
	return miss, Missed, nil
}

// settle brings a velocity to the valley's floor by damped Newton steps. It
// leaves the shot aimed there, and returns its miss.
func (s *Solver) settle(velocity, gap matrix, damping, tolerance float64) float64 {
	const limit = 12
	w, jacobian := s.w, &s.jacobian
	defer w.Release(w.Mark())
	step := w.Matrix(s.m, s.p)
	miss, last := s.aim(gap, velocity), math.Inf(1)
	for i := 0; i < limit && miss > tolerance && miss < 0.9*last; i++ {
		jacobian.Set(&s.flow, 1)
		jacobian.Solve(step, gap, max(damping, miss/100), min(0.01, max(miss, 1e-3)), jacobi.MaxProducts)
		jacobian.Advance(velocity, velocity, step, 1)
		miss, last = s.aim(gap, velocity), miss
	}
	return miss
}

// valleyEnergy returns the energy of a geodesic extended across its gap r to the
// target, ‖v‖² + 2⟨v, r⟩ to first order, and sets half its gradient along the valley.
//
// By Gauss's lemma, moving the end point changes the two terms by opposite
// amounts. What is left is the change of v, and the turn of the frame in which r
// is written: with the momentum π = [βA; B], and the turns ω of exp(X) and ψ of
// exp(τA), half the change is ⟨δv, r⟩ − tr πᵀ(ωr + rψ).
func (s *Solver) valleyEnergy(gradient, velocity, gap matrix, damping float64) float64 {
	w, jacobian := s.w, &s.jacobian
	defer w.Release(w.Mark())
	jacobian.Set(&s.flow, 1)
	momentum := jacobian.Weighted(velocity, s.Beta)
	jacobian.Drift(gradient, momentum, gap)
	gradient.Combine(1, jacobian.Weighted(gap, s.Beta*jacobian.Unit), -1, gradient)

	image, across := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	jacobian.Push(image, gradient)
	jacobian.Solve(across, image, damping, 1e-3, jacobi.MaxProducts)
	gradient.Add(-1, across)
	return reduced.Energy(velocity, s.Beta) + 2*momentum.Dot(gap)
}
