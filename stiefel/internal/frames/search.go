package frames

import (
	"errors"

	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/stiefel/internal/completion"
	"github.com/orthoframe/orthoframe/stiefel/internal/geometry"
	"github.com/orthoframe/orthoframe/stiefel/internal/path"
	"github.com/orthoframe/orthoframe/stiefel/internal/proof"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

// A search holds the solvers for far frames, which share their scratch memory.
type search struct {
	meter      *geometry.Meter
	work       reduced.Work
	prover     proof.Prover
	completion completion.Solver
	path       path.Solver
}

func (g *Geometry[T]) search() *search {
	if g.far == nil {
		g.far = &search{meter: g.meter}
		g.far.work.SetWorkers(g.settings.Workers)
	}
	return g.far
}

// target lends the frame nearest to y, which may have been rounded to float32.
func (s *search) target(y reduced.Matrix) reduced.Matrix {
	frame := s.work.Matrix(y.Rows, y.Cols)
	reduced.Orthonormalize(&s.work, frame, y)
	return frame
}

// judge returns a geodesic that was found elsewhere, with what is proven of it.
func (s *search) judge(problem *reduced.Problem, velocity reduced.Matrix, miss float64) reduced.Result {
	return reduced.Result{
		Velocity: velocity, Energy: reduced.Energy(velocity, problem.Beta), Residual: miss,
		Verdict: s.prover.Judge(&s.work, velocity, problem.Beta, miss),
	}
}

// bound returns the greatest lower bound on the distance that is at hand.
func (s *search) bound(problem *reduced.Problem, best reduced.Result) float64 {
	return max(best.Bound, proof.Chord(&s.work, problem.Target, problem.Beta))
}

// solve lends the shortest velocity that the stages find, given what the series found.
func (s *search) solve(problem *reduced.Problem, best reduced.Result) (reduced.Matrix, geometry.Report, error) {
	finder, settled := geometry.Series, best.Certified
	for _, stage := range [...]geometry.Method{geometry.Completion, geometry.Path} {
		if settled {
			break
		}
		before := best.Velocity
		var err error
		s.meter.Enter(stage)
		if best, settled, err = s.run(stage, problem, best); best.Velocity != before {
			finder = stage
		}
		if s.meter.Exhausted() && errors.Is(err, fault.ErrNoConvergence) {
			break // the limit ends the search, and what it has found stands
		} else if err != nil {
			return nil, s.meter.Report(), err
		}
	}
	report := s.meter.Report()
	if !best.Found() {
		return nil, report, s.meter.Failure()
	}
	report.Method, report.Residual = finder, best.Residual
	report.Certified, report.LowerBound = best.Certified, s.bound(problem, best)
	return best.Velocity, report, nil
}

// run runs one stage, and reports whether that settles the problem.
func (s *search) run(stage geometry.Method, problem *reduced.Problem, best reduced.Result) (reduced.Result, bool, error) {
	switch {
	case stage == geometry.Path:
		best, err := s.path.Solve(&s.work, problem, best)
		return best, true, err
	case problem.Beta <= 0.5:
		return s.completion.Solve(&s.work, problem, best)
	}
	return best, false, nil
}
