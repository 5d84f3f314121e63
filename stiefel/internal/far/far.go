// Package far finds the shortest geodesic from E to any target on St(p + q, p),
// in the coordinates of package reduced.
//
// It lays a path of frames from E to the target, shortens it until it is close
// to a geodesic, and polishes that geodesic's velocity by Newton's method on
// its end point. Unless the result is proven shortest, it does the same from
// other paths and keeps the best.
package far

import (
	"math"
	"math/rand/v2"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

type (
	matrix = *dense.Matrix[float64]
	work   = dense.Work[float64]
)

// Settings tunes a Solver.
type Settings struct {
	Tolerance float64 // for the end point's miss
	Strict    bool    // keep to it even where rounding puts it out of reach
	Starts    int
	Workers   int
	Step      func(residual float64) error // called in each iteration; an error ends the search
}

// A Result describes the geodesic in Solver.Velocity.
type Result struct {
	Found     bool
	Improved  bool // it is not the one that the caller gave
	Certified bool
	Miss      float64 // of the end point, if Improved
}

// A Solver keeps the memory for problems of one shape and metric.
type Solver struct {
	Target, Velocity matrix

	Settings
	m, p   int
	beta   float64
	w      work
	random rand.PCG
	starts starts
	shot   shot
	prover reduced.Prover[float64]

	result Result
	energy float64 // of the best geodesic
}

// New returns a solver for St(p + q, p) with the metric beta.
func New(p, q int, beta float64, settings Settings) *Solver {
	s := &Solver{Settings: settings, m: p + q, p: p, beta: beta}
	s.Target, s.Velocity = dense.New[float64](s.m, p), dense.New[float64](s.m, p)
	s.shot = shot{w: &s.w, target: s.Target, beta: beta, unit: 1 / max(1, beta)}
	s.w.SetWorkers(settings.Workers)
	return s
}

// Solve sets Velocity to that of the shortest geodesic it finds to Target. If
// found is set, Velocity holds one already. The result is valid with an error too.
func (s *Solver) Solve(found bool) (Result, error) {
	defer s.w.Release(s.w.Mark())
	s.random.Seed(1, 2)
	s.result, s.energy = Result{}, math.Inf(1)
	if found {
		s.keep(s.Velocity)
	}
	if s.result.Certified {
		return s.result, nil
	}
	s.orthonormalize(s.Target, s.w.Clone(s.Target)) // it may have been rounded to float32
	err := s.complete()
	// A search that has nothing to show gets a few more starts than it was given.
	for start := 0; err == nil && !s.result.Certified && (start < s.Starts || !s.result.Found && start < s.Starts+8); start++ {
		err = s.try(start)
	}
	return s.result, err
}

// try follows one start to its geodesic.
func (s *Solver) try(start int) error {
	const (
		refinements = 3
		// A path's energy is within a few per cent of its geodesic's.
		slack = 0.1
	)
	w := &s.w
	defer w.Release(w.Mark())
	velocity := w.Matrix(s.m, s.p)
	if err := s.draw(start); err != nil {
		return err
	}
	if start == 0 {
		// With equal spans, or β = ½ and q = 1, the plain start is itself a
		// geodesic, and often one that Newton's method could only crawl to.
		s.initialVelocity(velocity)
		if _, err := s.land(velocity, 0); err != nil || s.result.Certified {
			return err
		}
	}
	path := s.lay(s.segments())
	for level, precision := 0, 1e-5; ; level, precision = level+1, precision/100 {
		energy, err := s.shorten(path, precision)
		if err != nil || energy > (1+slack)*s.energy {
			return err
		}
		s.readVelocity(velocity, path)
		outcome, err := s.land(velocity, 25<<level)
		if err != nil || s.result.Certified {
			return err
		}
		// A geodesic much longer than the path is not the one that the path was near.
		if level == refinements || outcome != missed && reduced.Energy(velocity, s.beta) <= (1+slack/2)*energy {
			return nil
		}
		path = s.refine(path)
	}
}

// land polishes a velocity, and keeps it if it reaches the target by a shorter way.
func (s *Solver) land(velocity matrix, steps int) (outcome, error) {
	miss, outcome, err := s.newton(velocity, steps)
	// The margin leaves ties, and rounding, to the geodesic found first.
	if outcome == landed && reduced.Energy(velocity, s.beta) < s.energy*(1-max(1e-11, s.Tolerance)) {
		s.keep(velocity)
		s.result.Improved, s.result.Miss = true, miss
	}
	return outcome, err
}

func (s *Solver) keep(velocity matrix) {
	s.Velocity.Copy(velocity)
	s.energy = reduced.Energy(velocity, s.beta)
	s.result.Found, s.result.Certified = true, s.prover.Shortest(&s.w, velocity, s.beta)
}

// orthonormalize sets dst to the frame nearest to x, which has full rank.
func (s *Solver) orthonormalize(dst, x matrix) {
	w := &s.w
	defer w.Release(w.Mark())
	defect, factor := w.Matrix(s.p, s.p), w.Matrix(s.p, s.p)
	w.Gram(defect, x)
	defect.AddDiagonal(-1)
	if !w.InverseSqrt(factor, defect) {
		factor.SetIdentity() // only a start can be this bad, and its end point is checked
	}
	w.Mul(dst, x, factor)
}
