package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/stiefel"
)

func (c *call) log(p *problem) (result, error) {
	tangent, report, err := c.logOfPair(p)
	return newResult("tangent", tangent, c.describe(report, "iteration"), append(c.metricFields(), reportFields(report)...)...), err
}

// logOfPair returns the logarithm from the first frame to the second.
func (c *call) logOfPair(p *problem) (tangent format.Array, report stiefel.Report, err error) {
	if err := c.reserve(p.lists(1) + c.toSolve(p)); err != nil {
		return tangent, report, err
	}
	tangent = p.blank(1)
	if report, err = p.Log(tangent.At(0), p.frames.at(0), p.frames.at(1)); err != nil {
		err = c.explainPair(err, p, 0, 1)
	}
	return tangent, report, err
}

func (c *call) exp(p *problem) (result, error) {
	frame, summary, err := c.along(p, p.scratch(4, 32), func(dst matrix) error { return p.Exp(dst, p.frames.at(0), p.tangents[0]) })
	return newResult("frame", frame, summary), err
}

func (c *call) transport(p *problem) (result, error) {
	carried, summary, err := c.along(p, p.scratch(8, 64), func(dst matrix) error {
		return p.Transport(dst, p.frames.at(0), p.tangents[0], p.tangents[1])
	})
	return newResult("tangent", carried, summary, c.metricFields()...), err
}

// along returns the outcome of following the geodesic of the first tangent, which takes so much memory.
func (c *call) along(p *problem, entries float64, follow func(dst matrix) error) (a format.Array, summary string, err error) {
	if err := c.reserve(entries); err != nil {
		return a, "", err
	}
	a = p.blank(1)
	norm, err := p.Norm(p.frames.at(0), p.tangents[0])
	if err = cmp.Or(follow(a.At(0)), err); err != nil {
		return a, "", explain(err, p.tangentFiles.nameOf(0))
	}
	return a, fmt.Sprintf("along a geodesic of length %s (%v)", length(norm), c.metric), nil
}

func (c *call) nearest(p *problem) (result, error) {
	if err := c.reserve(p.scratch(3, 16)); err != nil {
		return result{}, err
	}
	a := p.frameFiles[0].array()
	summary := fmt.Sprintf("%s of %d × %d, from max |UᵀU − I| = %.3g", plural(a.Count, "frame"), a.Rows, a.Cols, worstDefect(a))
	c.console.begin("nearest", a.Count)
	for i := range a.Count {
		if err := p.Nearest(a.At(i), a.At(i)); err != nil {
			return result{}, explain(err, p.nameOf(i))
		}
		c.console.finish(1)
	}
	r := newResult("frame", a, summary)
	r.times = p.frameFiles.times()
	return r, nil
}

// random reads no files, so it is given no problem. Its operands are the shape.
func (c *call) random(*problem) (result, error) {
	var n, p int
	if err := setInt(&n, c.operands[0], 1, format.MaxEntries); err != nil {
		return result{}, usagef("N is %q; it must be %v", c.operands[0], err)
	}
	if err := setInt(&p, c.operands[1], 1, n); err != nil {
		return result{}, usagef("P is %q; it must be %v, as a frame has no more columns than rows", c.operands[1], err)
	}
	count := max(c.count, 1)
	if err := checkSize(count, n, p); err != nil {
		return result{}, usageError{err}
	}
	m, err := c.manifold(n, p, c.solver)
	if err != nil {
		return result{}, usagef("%s", cause(err))
	}
	if err := c.reserve((&problem{n: n, p: p}).scratch(float64(count)+2, 8)); err != nil {
		return result{}, err
	}
	if !c.given["seed"] {
		c.seed = rand.Uint64() >> 16 // short enough to retype
	}
	frames, source := format.NewArray(count, n, p), rand.NewPCG(c.seed, 0)
	frames.List = c.given["count"]
	c.console.begin("random", count)
	for i := range count {
		if err := m.Random(frames.At(i), source); err != nil {
			return result{}, explain(err, "random")
		}
		c.console.finish(1)
	}
	return newResult("frame", frames, fmt.Sprintf("%s of %d × %d (seed %d)", plural(count, "frame"), n, p, c.seed)), nil
}

// checkSize refuses a result that would be too large to read back.
func checkSize(count, rows, cols int) error {
	if total := float64(count) * float64(rows) * float64(cols); total > format.MaxEntries {
		return fmt.Errorf("the result would have %.0f entries, above the limit of %d", total, format.MaxEntries)
	}
	return nil
}
