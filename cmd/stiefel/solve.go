package main

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/orthoframe/orthoframe/stiefel"
)

// manifold returns St(n,p) with the call's metric, reporting to its console.
func (c *call) manifold(n, p int, opts stiefel.Options) (*stiefel.Manifold[float64], error) {
	opts.InputTolerance = 2 * quietDefect // admits all that repair leaves as it is
	if c.trace {
		opts.Workers = 1 // keeps the iterations of each pair together
	}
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

// logOfPair sets dst to the logarithm from the first frame to the second.
func (c *call) logOfPair(dst matrix, p *problem) (stiefel.Report, error) {
	report, err := p.Log(dst, p.frames[0], p.frames[1])
	if errors.Is(err, stiefel.ErrNoPath) {
		err = fmt.Errorf("no path joins %s and %s: they are square and of opposite orientation", p.names[0], p.names[1])
	} else if err != nil {
		err = fmt.Errorf("from %s to %s: %w", p.names[0], p.names[1], c.explainSolve(err, p))
	}
	return report, err
}
