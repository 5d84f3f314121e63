package far

import (
	"fmt"
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
	mt "github.com/orthoframe/orthoframe/internal/mattest"
)

// The search falls back on other means when a step is wrong, so only this test
// would notice: both solvers must cut a small miss to about its square.
func TestNewtonStepsAreOfSecondOrder(t *testing.T) {
	const offset = 1e-6
	for _, size := range [][2]int{{3, 3}, {4, 1}, {4, 3}} {
		for _, beta := range []float64{0.05, 0.3, 0.5, 2} {
			p, q := size[0], size[1]
			s := New(p, q, beta, Settings{Workers: 1})
			s.random.Seed(3, 4)
			velocity, step, gap := dense.New[float64](p+q, p), dense.New[float64](p+q, p), dense.New[float64](p+q, p)
			s.scatter(step, 0.4)
			s.shot.advance(velocity, velocity, step, 1)
			s.Target.SetIdentity()
			s.shot.aim(gap, velocity)
			s.shot.flow.Carry(&s.w, s.Target, s.Target, 1)
			s.scatter(step, offset)
			s.shot.advance(velocity, velocity, step, 1)
			s.shot.reserve()

			solvers := map[string]func(step, gap matrix, damping, share float64){"solve": s.shot.solve}
			if beta <= 0.5 {
				solvers["descend"] = s.shot.descend
			}
			for name, solver := range solvers {
				before, better := s.shot.aim(gap, velocity), dense.New[float64](p+q, p)
				s.shot.linearize()
				solver(step, gap, 0, 1e-9)
				s.shot.advance(better, velocity, step, 1)
				mt.AtMost(t, fmt.Sprint(name, size, beta), s.shot.aim(gap, better)/before, 100*offset)
			}
		}
	}
}
