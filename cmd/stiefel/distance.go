package main

import (
	"fmt"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/stiefel"
)

func (c *call) distance(p *problem) (result, error) {
	if c.paired || c.consecutive {
		return c.listPairs(p)
	}
	count := p.frames.count
	if count == 2 {
		_, report, err := c.logOfPair(p)
		number := format.NewArray(1, 1, 1)
		number.Data[0] = report.Distance
		return result{array: number, fields: reportFields(report), summary: c.describe(report, "iteration")}, err
	}
	if err := checkSize(1, count, count); err != nil {
		return result{}, err
	}
	pairs, fill, tables := count*(count-1)/2, c.plainTable, 2.0 // the library fills a table of its own first
	if c.alignsPairs(p) {
		fill, tables = c.alignedTable, 1
	}
	if err := c.reserve(tables*float64(count*count) + c.toMeasure(p, pairs)); err != nil {
		return result{}, err
	}
	table := format.NewArray(1, count, count)
	c.console.begin("distances", pairs)
	report, err := fill(table.At(0), p)
	summary := fmt.Sprintf("distances between %d frames%s (%v, %s)", count, c.howAligned(), c.metric, verdict(report))
	return newResult("distances", table, summary, certifiedField(report.Certified)), err
}

// workersFor returns how many goroutines share so many parts.
func (c *call) workersFor(parts int) int {
	if c.trace {
		return 1
	}
	return min(c.solver.Workers, parts, 256)
}

func (c *call) plainTable(table matrix, p *problem) (stiefel.Report, error) {
	report, err := p.Distances(table, p.frames.all())
	if err != nil {
		err = c.explainSolve(err, p)
	}
	return report, err
}

// alignedTable gives each pair the distance that it would have alone.
func (c *call) alignedTable(table matrix, p *problem) (stiefel.Report, error) {
	pairs := withAll(p.frames.count)
	return c.measurePairs(p, pairs, func(k int, distance float64) {
		i, j := pairs.at(k)
		table.Set(i, j, distance)
		table.Set(j, i, distance)
	})
}

// listPairs returns a vector with the distances of --paired or --consecutive.
func (c *call) listPairs(p *problem) (result, error) {
	pairs := c.references(p)
	if err := c.reserve(float64(pairs.count) + c.toMeasure(p, pairs.count)); err != nil {
		return result{}, err
	}
	distances := format.NewArray(1, pairs.count, 1)
	distances.Vector = true
	c.console.begin("distances", pairs.count)
	report, err := c.measurePairs(p, pairs, func(k int, distance float64) { distances.Data[k] = distance })
	summary := fmt.Sprintf("distances of %s%s, at most %s (%v, %s)",
		plural(pairs.count, "pair"), c.howAligned(), length(slices.Max(distances.Data)), c.metric, verdict(report))
	return newResult("distances", distances, summary, certifiedField(report.Certified)), err
}

func (c *call) howAligned() string {
	if c.align == unaligned {
		return ""
	}
	return fmt.Sprint(", each pair aligned by ", c.align)
}

func (c *call) checkPaired(p *problem) error {
	if !c.paired {
		return nil
	}
	a, b := p.frameFiles[0], p.frameFiles[1]
	if m, n := a.array().Count, b.array().Count; m != n && min(m, n) > 1 {
		return fmt.Errorf("--paired needs lists of one length, or a single frame, but %s has %d frames and %s has %d", a.name, m, b.name, n)
	}
	return nil
}
