package shot

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/stiefel/internal/jacobi"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

// The search falls back on other means when a step is wrong, so only this test
// would notice: each solver must cut a small miss to about its square.
func TestNewtonStepsAreOfSecondOrder(t *testing.T) {
	const offset = 1e-6
	for _, size := range [][2]int{{3, 3}, {4, 1}, {4, 3}} {
		for _, beta := range []float64{0.05, 0.3, 0.5, 2} {
			p, q := size[0], size[1]
			w, random := new(work), rand.NewPCG(3, 4)
			s := &Solver{Problem: reduced.Problem{Target: dense.New[float64](p+q, p), Beta: beta}, w: w, m: p + q, p: p}
			j := &s.jacobian
			j.Reserve(w, p+q, p, beta)
			velocity, step, gap := dense.New[float64](p+q, p), dense.New[float64](p+q, p), dense.New[float64](p+q, p)
			reduced.Scatter(step, random, 0.4)
			j.Advance(velocity, velocity, step, 1)
			s.Target.SetIdentity()
			s.aim(gap, velocity)
			s.flow.Carry(w, s.Target, s.Target, 1)
			reduced.Scatter(step, random, offset)
			j.Advance(velocity, velocity, step, 1)

			solvers := map[string]func(){
				"solve":     func() { j.Solve(step, gap, 0, 1e-9, jacobi.MaxProducts) },
				"eliminate": func() { _ = j.Eliminate(step, gap, &s.lu) },
			}
			if beta <= 0.5 {
				solvers["descend"] = func() { j.Descend(step, gap, 0, 1e-9, jacobi.Reach) }
			}
			for name, solver := range solvers {
				before, better := s.aim(gap, velocity), dense.New[float64](p+q, p)
				j.Set(&s.flow, 1)
				step.Zero()
				solver()
				j.Advance(better, velocity, step, 1)
				mt.AtMost(t, fmt.Sprint(name, size, beta), s.aim(gap, better)/before, 100*offset)
			}
		}
	}
}
