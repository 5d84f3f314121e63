package shot

import (
	"math"

	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

// plunge lands a shot in valleys within valleys, which a target makes whose
// columns are each off a symmetric one by their own order of magnitude. There J
// has singular values of all those sizes, and no step that lowers the miss is long.
//
// So plunge takes every step, and takes it with the Jacobian of a geodesic that
// is shorter by about the miss. A shortest geodesic has no conjugate point before
// its end, so that lifts the small singular values to the size of the miss, with
// the sign that leads downhill. On a floor the step is long. It ends on a wall,
// where the miss is large, so the next steps leave the floor's directions alone
// and fall back to it, one scale after another.
func (s *Solver) plunge(velocity matrix, tolerance float64) (miss float64, _ Outcome, _ error) {
	const (
		limit    = 5000
		patience = 600 // steps without a new least miss
		shift    = 1.5 // a step is at most about 1/shift long
	)
	w, jacobian := s.w, &s.jacobian
	defer w.Release(w.Mark())
	gap, step := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	least, since := math.Inf(1), 0
	stiff := 0.0 // below this miss, conjugate gradients have proved too slow
	for range limit {
		miss = s.aim(gap, velocity)
		if err := s.Step(miss); err != nil {
			return miss, Missed, err
		}
		if since++; miss < 0.9*least {
			least, since = miss, 0
		}
		switch {
		case miss <= tolerance:
			return miss, Landed, nil
		case miss > 1 || since > patience:
			return miss, Missed, nil
		case s.known(velocity) || s.lowest(velocity, gap, miss) > s.best.Bar(0):
			return miss, Outdone, nil
		}
		jacobian.Set(&s.flow, 1-min(shift*miss, 0.1))
		if miss <= stiff || !jacobian.Solve(step, gap, 0, min(0.01, miss), jacobian.Unknowns()) {
			if stiff = max(stiff, miss); jacobian.Eliminate(step, gap, &s.lu) != nil {
				break
			}
		}
		jacobian.Advance(velocity, velocity, step, min(1, 1/step.Norm()))
	}
	return miss, Missed, nil
}

// lowest estimates the least energy that a valley can lead to. That of the
// geodesic extended across its gap r is ‖v‖² + 2⟨v, r⟩, and the floor's slope is
// in proportion to the miss.
func (s *Solver) lowest(velocity, gap matrix, miss float64) float64 {
	across := s.Beta*velocity.Top().Dot(gap.Top()) + velocity.Bottom().Dot(gap.Bottom())
	return reduced.Energy(velocity, s.Beta) + 2*across - 100*miss*math.Sqrt(float64(s.p)*max(1, s.Beta))
}
