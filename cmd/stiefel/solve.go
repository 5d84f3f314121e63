package main

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/orthoframe/orthoframe/stiefel"
)

// manifold returns the call's manifold of n × p frames, reporting to its console.
func (c *call) manifold(n, p int, opts stiefel.Options) (*stiefel.Manifold[float64], error) {
	opts.InputTolerance = 2 * quietDefect // admits all that repair leaves as it is
	if c.trace {
		opts.Workers = 1 // keeps the iterations of each pair together
	}
	if c.trace || c.console.watched {
		opts.Trace = func(s stiefel.Step) error {
			if c.trace && s.Iteration > 0 {
				c.console.say("trace %v %d %g", s.Method, s.Iteration, s.Residual)
			}
			c.console.step(s)
			return nil
		}
	}
	if c.metric.Subspace {
		return stiefel.NewGrassmann[float64](n, p, &opts)
	}
	return stiefel.New[float64](n, p, c.metric.Beta, &opts)
}

var (
	argumentName = regexp.MustCompile(`^(x|z|delta) `)
	itemName     = regexp.MustCompile(`(points|velocities|sites|times|weights)\[(\d+)\]`)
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
	text := itemName.ReplaceAllStringFunc(cause(err), func(item string) string {
		parts := itemName.FindStringSubmatch(item)
		i, _ := strconv.Atoi(parts[2])
		switch parts[1] {
		case "points":
			return p.nameOf(i)
		case "velocities":
			return p.tangentFiles.nameOf(i)
		}
		return fmt.Sprint(strings.TrimSuffix(parts[1], "s"), " ", i+1)
	})
	switch {
	case errors.Is(err, stiefel.ErrNoPath):
		text += adviceOnNoPath
	case !errors.Is(err, stiefel.ErrNoConvergence):
	case c.solver.Method != stiefel.Auto && c.given["max-iter"]:
		text += "; try a larger --max-iter, or --method auto, which is not local"
	case c.solver.Method != stiefel.Auto:
		text += "; that method is local, and --method auto reaches further"
	case c.given["max-iter"]:
		text += "; try a larger --max-iter"
	case c.given["tol"]:
		text += "; try a larger --tol"
	}
	return errors.New(text)
}

// explainPair is explainSolve for the logarithm from frame i to frame j.
func (c *call) explainPair(err error, p *problem, i, j int) error {
	if errors.Is(err, stiefel.ErrNoPath) {
		return fmt.Errorf("no path joins %s and %s: they are square and of opposite orientation%s", p.nameOf(i), p.nameOf(j), adviceOnNoPath)
	}
	return fmt.Errorf("from %s to %s: %w", p.nameOf(i), p.nameOf(j), c.explainSolve(err, p))
}

const adviceOnNoPath = "; pass --align signs if the signs of their columns are arbitrary"
