package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

func (c *call) log(p *problem) (result, error) {
	tangent := p.blank(1)
	report, err := c.logOfPair(tangent.At(0), p)
	return newResult("tangent", tangent, c.describe(report, "iteration"), reportFields(report)...), err
}

func (c *call) exp(p *problem) (result, error) {
	frame := p.blank(1)
	return c.along(p, "frame", frame, p.Exp(frame.At(0), p.frames[0], p.tangents[0]))
}

func (c *call) transport(p *problem) (result, error) {
	carried := p.blank(1)
	return c.along(p, "tangent", carried, p.Transport(carried.At(0), p.frames[0], p.tangents[0], p.tangents[1]))
}

// along is the outcome of following the geodesic of the first tangent.
func (c *call) along(p *problem, name string, a format.Array, err error) (result, error) {
	var norm float64
	if err == nil {
		norm, err = p.Norm(p.frames[0], p.tangents[0])
	}
	if err != nil {
		return result{}, explain(err, p.tangentNames[0])
	}
	return newResult(name, a, fmt.Sprintf("along a geodesic of length %s (beta %g)", length(norm), c.beta)), nil
}

func (c *call) distance(p *problem) (result, error) {
	count := len(p.frames)
	if count == 2 {
		report, err := c.logOfPair(p.blank(1).At(0), p)
		number := format.NewArray(1, 1, 1)
		number.Data[0] = report.Distance
		return result{number, reportFields(report), c.describe(report, "iteration")}, err
	}
	if err := checkSize(1, count, count); err != nil {
		return result{}, err
	}
	table := format.NewArray(1, count, count)
	c.console.beginLogarithms(count * (count - 1) / 2)
	report, err := p.Distances(table.At(0), p.frames)
	if err != nil {
		return result{}, c.explainSolve(err, p)
	}
	summary := fmt.Sprintf("distances between %d frames (beta %g, %s)", count, c.beta, verdict(report))
	return newResult("distances", table, summary, certifiedField(report.Certified)), nil
}

func (c *call) checkWeights() error {
	if i := slices.IndexFunc(c.weights, func(w float64) bool { return w < 0 }); i >= 0 {
		return usagef("--weights must not be negative, but weight %d is %g", i+1, c.weights[i])
	}
	if c.weights != nil && slices.Max(c.weights) == 0 {
		return usagef("--weights are all 0")
	}
	return nil
}

func (c *call) mean(p *problem) (result, error) {
	if err := checkOneEach("--weights", c.weights, p); err != nil {
		return result{}, err
	}
	mean := p.blank(1)
	report, err := p.Mean(mean.At(0), p.frames, c.weights)
	if err != nil {
		return result{}, c.explainSolve(err, p)
	}
	summary := fmt.Sprintf("mean of %s at root mean square %s", plural(len(p.frames), "frame"), c.describe(report, "round"))
	return newResult("frame", mean, summary, reportFields(report)...), nil
}

// checkOneEach checks that a list, if it is given, has a value for every frame.
func checkOneEach(flag string, values []float64, p *problem) error {
	if values != nil && len(values) != len(p.frames) {
		return usagef("%s has %s for %s", flag, plural(len(values), "value"), plural(len(p.frames), "frame"))
	}
	return nil
}

func (c *call) nearest(p *problem) (result, error) {
	a := p.raw.array()
	summary := fmt.Sprintf("%s of %d × %d, from max |UᵀU − I| = %.3g", plural(a.Count, "frame"), a.Rows, a.Cols, worstDefect(a))
	c.console.begin("nearest", a.Count)
	for i := range a.Count {
		if err := p.Nearest(a.At(i), a.At(i)); err != nil {
			return result{}, explain(err, p.raw.nameOf(i))
		}
		c.console.finishPart()
	}
	return newResult("frame", a, summary), nil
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
		c.console.finishPart()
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
