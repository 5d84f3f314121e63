package far

import (
	"math"

	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

// slide lands a shot whose target lies a small ε from a symmetric one, such as a
// frame with flipped signs that was rounded in a file.
//
// The geodesics to the symmetric target form a curved continuum. Near it they
// become a valley of velocities that all miss by about ε, with the solution
// anywhere along it, and Newton's method crawls there in steps of √ε. So slide
// descends the energy at the target along the valley by L-BFGS instead, and
// settles back to the valley's floor after each step. At the bottom the miss is 0.
func (s *Solver) slide(velocity matrix, tolerance float64) (miss float64, _ outcome, _ error) {
	const (
		limit = 5000
		noise = 1e-14 // the relative error of an energy
	)
	w, shot := &s.w, &s.shot
	defer w.Release(w.Mark())
	var h history
	h.reserve(w, maxMemory, velocity)
	gap, gradient, lastGradient := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	step, last := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	// J's singular values are about ε along the valley and about 1 across it. A
	// damping of ε cuts between the two.
	damping := shot.aim(gap, velocity)
	stride, best, lowest, since := s.stride(), math.Inf(1), math.Inf(1), 0
	ceiling, retreats := math.Inf(1), 0
	for round := range limit {
		miss = s.settle(velocity, gap, damping, tolerance)
		if err := s.Step(miss); err != nil {
			return miss, missed, err
		}
		if miss <= tolerance {
			return miss, landed, nil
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
			last.Top().Scale(1/shot.unit, last.Top())
			if change, curve := h.remember(last, 1, gradient, lastGradient); curve > 0 {
				scale = curve / change.Dot(change)
			}
		}
		if scale == 0 { // the floor curves downwards, so take a full stride
			h.count, scale = 0, stride/gradient.Norm()
		}
		step.Scale(-1, gradient)
		h.unwind(step)
		step.Scale(scale, step)
		h.rewind(step)
		if h.count > 3 && energy+20*step.Dot(gradient) > s.energy*(1-1e-10) {
			return miss, outdone, nil
		}
		last.Copy(velocity)
		size := min(1, stride/step.Norm())
		shot.advance(velocity, velocity, step, size)
		ceiling, retreats = energy*(1+noise)-10*size*step.Dot(gradient), 0
		gradient, lastGradient = lastGradient, gradient
	}
	return miss, missed, nil
}

// settle brings a velocity to the valley's floor by damped Newton steps. It
// leaves the shot aimed there, and returns its miss.
func (s *Solver) settle(velocity, gap matrix, damping, tolerance float64) float64 {
	const limit = 12
	w, shot := &s.w, &s.shot
	defer w.Release(w.Mark())
	step := w.Matrix(s.m, s.p)
	miss, last := shot.aim(gap, velocity), math.Inf(1)
	for i := 0; i < limit && miss > tolerance && miss < 0.9*last; i++ {
		shot.linearize()
		shot.solve(step, gap, max(damping, miss/100), min(0.01, max(miss, 1e-3)))
		shot.advance(velocity, velocity, step, 1)
		miss, last = shot.aim(gap, velocity), miss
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
	w, shot := &s.w, &s.shot
	defer w.Release(w.Mark())
	shot.linearize()
	momentum, twist := shot.weighted(velocity, s.beta), w.Matrix(s.p, s.p)
	shot.outer.applyAdjointTo(w, gradient, momentum, gap)
	w.TMul(twist, gap, momentum)
	shot.pullBackInner(gradient, twist)
	gradient.Combine(1, shot.weighted(gap, s.beta*shot.unit), -1, gradient)

	image, across := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	shot.push(image, gradient)
	shot.solve(across, image, damping, 1e-3)
	gradient.Add(-1, across)
	return reduced.Energy(velocity, s.beta) + 2*momentum.Dot(gap)
}
