package main

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/orthoframe/orthoframe/stiefel"
)

// manifold returns St(n,p) with the call's metric, reporting to its console.
func (c *call) manifold(n, p int, opts stiefel.Options) (*stiefel.Manifold[float64], error) {
	opts.InputTolerance = 2 * quietDefect // admits all that load leaves as it is
	opts.Trace = func(s stiefel.Step) error {
		if c.trace {
			c.console.say("trace %v %d %g", s.Method, s.Iteration, s.Residual)
		}
		c.console.iterate(s.Iteration, s.Residual)
		return nil
	}
	return stiefel.New[float64](n, p, c.beta, &opts)
}

var (
	argumentName = regexp.MustCompile(`^(x|z|delta) `)
	pointName    = regexp.MustCompile(`points\[\d+\]`)
)

// cause returns the text of a library error without its prefix.
func cause(err error) string { return strings.TrimPrefix(err.Error(), "stiefel: ") }

// explain rewords a library error about one matrix in terms of its file.
func explain(err error, name string) error {
	if at := argumentName.FindStringIndex(cause(err)); at != nil {
		return errors.New(name + " " + cause(err)[at[1]:])
	}
	return errors.New(name + ": " + cause(err))
}

// explainSolve rewords a library error about a problem's frames in terms of files and flags.
func (c *call) explainSolve(err error, p *problem) error {
	text := pointName.ReplaceAllStringFunc(cause(err), func(point string) string {
		i, _ := strconv.Atoi(point[len("points[") : len(point)-1])
		return p.names[i]
	})
	switch {
	case !errors.Is(err, stiefel.ErrNoConvergence):
	case c.given["max-iter"] || c.given["tol"]:
		text += "; try a larger --max-iter or --tol"
	case c.solver.Method != stiefel.Auto:
		text += "; that method is local, and --method auto reaches further"
	}
	return errors.New(text)
}

// logBetween sets dst to the logarithm from frame i to frame j.
func (c *call) logBetween(m *stiefel.Manifold[float64], dst matrix, p *problem, i, j int) (stiefel.Report, error) {
	report, err := m.Log(dst, p.frames[i], p.frames[j])
	if errors.Is(err, stiefel.ErrNoPath) {
		err = fmt.Errorf("no path joins %s and %s: they are square and of opposite orientation", p.names[i], p.names[j])
	} else if err != nil {
		err = fmt.Errorf("from %s to %s: %w", p.names[i], p.names[j], c.explainSolve(err, p))
	}
	return report, err
}

// A survey is the geodesics from each frame to the next few. It does the work of
// [stiefel.Manifold.Distances], which does not say what is certified.
type survey struct {
	mu    sync.Mutex
	reach int // how many later frames each is joined to
	i, j  int // the last pair claimed

	pairs, uncertified int
	err                error
	errorAt            int
}

// claim returns the next pair among count frames, and its place in their order.
func (s *survey) claim(count int) (i, j, place int, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.j++; s.j >= count || s.j > s.i+s.reach {
		s.i, s.j = s.i+1, s.i+2
	}
	if s.j >= count || s.err != nil {
		return 0, 0, 0, false
	}
	s.pairs++
	return s.i, s.j, s.pairs, true
}

// record keeps the error of the earliest pair, so that it does not depend on the workers.
func (s *survey) record(place int, report stiefel.Report, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !report.Certified {
		s.uncertified++
	}
	if err != nil && (s.err == nil || place < s.errorAt) {
		s.err, s.errorAt = err, place
	}
}

// verdict says how many of the geodesics are proven shortest.
func (s *survey) verdict() string {
	if s.uncertified == 0 {
		return "certified shortest"
	}
	return fmt.Sprintf("%d of %s not certified: the shortest found", s.uncertified, plural(s.pairs, "geodesic"))
}

// survey joins each frame to the next reach frames, and gives found each length,
// from any of the workers.
func (c *call) survey(p *problem, reach int, found func(i, j int, distance float64)) (*survey, error) {
	count, s := len(p.frames), &survey{reach: reach}
	pairs := reach*count - reach*(reach+1)/2
	workers := min(c.solver.Workers, pairs, 256)
	if c.trace {
		workers = 1 // keeps the iterations of each pair together
	}
	opts := c.solver
	opts.Workers /= workers
	c.console.begin("geodesics", pairs)
	var working sync.WaitGroup
	for range workers {
		working.Add(1)
		go func() {
			defer working.Done()
			m, err := c.manifold(p.n, p.p, opts)
			if err != nil {
				s.record(0, stiefel.Report{}, err)
			}
			tangent := p.blank(1).At(0)
			for i, j, place, ok := s.claim(count); ok; i, j, place, ok = s.claim(count) {
				report, err := c.logBetween(m, tangent, p, i, j)
				found(i, j, report.Distance)
				s.record(place, report, err)
				c.console.finishPart()
			}
		}()
	}
	working.Wait()
	return s, s.err
}
