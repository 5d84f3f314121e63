// Package path finds the shortest geodesic to any target for any β, in the
// coordinates of package reduced.
//
// It lays a path of frames from E to the target, shortens it until it is close
// to a geodesic, and has package shot polish that geodesic's velocity. Unless
// the result is proven shortest, it does the same from other paths and keeps the best.
package path

import (
	"math/rand/v2"

	"github.com/orthoframe/orthoframe/stiefel/internal/proof"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
	"github.com/orthoframe/orthoframe/stiefel/internal/shot"
)

type (
	matrix = reduced.Matrix
	work   = reduced.Work
)

// A Solver keeps the memory of its factorisations. Its zero value is ready.
type Solver struct {
	reduced.Problem
	w        *work
	m, p     int
	best     reduced.Result
	velocity matrix // holds the best, once that is one found here
	stuck    int    // how many valleys were not descended

	random rand.PCG
	starts starts
	shot   shot.Solver
	prover proof.Prover
}

// Solve lends the shortest geodesic that it finds, or returns best if that is no
// longer. The result is valid with an error too.
func (s *Solver) Solve(w *work, problem *reduced.Problem, best reduced.Result) (reduced.Result, error) {
	s.Problem, s.w, s.m, s.p, s.best = *problem, w, problem.Target.Rows, problem.Target.Cols, best
	s.velocity, s.stuck = w.Matrix(s.m, s.p), 0
	defer w.Release(w.Mark())
	s.random.Seed(1, 2)
	starts := s.Starts
	if starts == 0 {
		starts = min(max(200/s.p, 4), 12) // with many columns a start is dear, and the first is seldom beaten
	}
	if s.Guess != nil {
		if _, err := s.land(w.Clone(s.Guess), 12); err != nil || s.over() {
			return s.best, err
		}
	}
	err := s.complete()
	// A search that has nothing to show gets a few more starts than it was given.
	for start := 0; err == nil && !s.over() && (start < starts || !s.best.Found() && start < starts+8); start++ {
		if err = s.draw(start); err == nil {
			err = s.try(start == 0)
		}
		if start == 0 && s.Starts == 0 && err == nil && s.best.Found() && s.m > s.p+1 && !s.over() {
			err = s.challenge()
		}
	}
	return s.best, err
}

// over reports whether further starts would be in vain.
func (s *Solver) over() bool { return s.stuck > 3 || s.best.Settled(s.Tolerance) }

// challenge tries the rival that the convexity proof points to.
func (s *Solver) challenge() error {
	defer func(before rand.PCG) { s.random = before }(s.random) // the random starts do not depend on it
	if err := s.oppose(); err != nil {
		return err
	}
	return s.try(false)
}

// try follows the curve in s.starts to its geodesic.
func (s *Solver) try(plain bool) error {
	const (
		refinements = 3
		// A path's energy is within a few per cent of its geodesic's.
		slack = 0.1
	)
	w := s.w
	defer w.Release(w.Mark())
	velocity := w.Matrix(s.m, s.p)
	if plain {
		// With equal spans, or β = ½ and q = 1, the plain start is itself a
		// geodesic, and often one that Newton's method could only crawl to.
		s.initialVelocity(velocity)
		if _, err := s.land(velocity, 0); err != nil || s.over() {
			return err
		}
	}
	path := s.lay(s.segments())
	for level, precision := 0, 1e-5; ; level, precision = level+1, precision/100 {
		energy, err := s.shorten(path, precision)
		if err != nil || energy > (1+slack)*s.best.Bar(0) {
			return err
		}
		s.readVelocity(velocity, path)
		outcome, err := s.land(velocity, 25<<level)
		if err != nil || s.over() {
			return err
		}
		// A geodesic much longer than the path is not the one that the path was near.
		if level == refinements || outcome != shot.Missed && reduced.Energy(velocity, s.Beta) <= (1+slack/2)*energy {
			return nil
		}
		path = s.refine(path)
	}
}

// land polishes a velocity, and keeps it if it reaches the target by a shorter way.
func (s *Solver) land(velocity matrix, steps int) (shot.Outcome, error) {
	miss, outcome, err := s.shot.Land(s.w, &s.Problem, velocity, steps, s.best)
	if outcome == shot.Stuck {
		s.stuck++
		outcome = shot.Missed
	}
	if energy := reduced.Energy(velocity, s.Beta); outcome == shot.Landed && energy < s.best.Bar(s.Tolerance) {
		s.velocity.Copy(velocity)
		verdict := s.prover.Judge(s.w, velocity, s.Beta, miss)
		s.best = s.best.Or(reduced.Result{Velocity: s.velocity, Energy: energy, Residual: miss, Verdict: verdict}, s.Tolerance)
	}
	return outcome, err
}
