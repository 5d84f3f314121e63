package main

import (
	"fmt"
	"sync"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/stiefel"
)

func (c *call) distance(p *problem) (result, error) {
	count := len(p.frames)
	if count == 2 {
		_, report, err := c.logOfPair(p)
		number := format.NewArray(1, 1, 1)
		number.Data[0] = report.Distance
		return result{number, reportFields(report), c.describe(report, "iteration")}, err
	}
	if err := checkSize(1, count, count); err != nil {
		return result{}, err
	}
	pairs, fill, tables, how := count*(count-1)/2, c.plainTable, 2.0, "" // the library fills a table of its own first
	if c.alignsPairs(p) {
		fill, tables, how = c.alignedTable, 1, fmt.Sprint(", each pair aligned by ", c.align)
	}
	if err := c.reserve(tables*float64(count*count) + float64(c.workersFor(pairs))*(p.lists(2)+c.toSolve(p))); err != nil {
		return result{}, err
	}
	table := format.NewArray(1, count, count)
	c.console.begin("distances", pairs)
	report, err := fill(table.At(0), p)
	summary := fmt.Sprintf("distances between %d frames%s (%v, %s)", count, how, c.metric, verdict(report))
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
	report, err := p.Distances(table, p.frames)
	if err != nil {
		err = c.explainSolve(err, p)
	}
	return report, err
}

// alignedTable gives each pair the distance that it would have alone. Of the
// report it fills in Certified and LowerBound.
func (c *call) alignedTable(table matrix, p *problem) (stiefel.Report, error) {
	opts, queue := c.solver, pairQueue{count: len(p.frames), report: stiefel.Report{Certified: true}}
	opts.Workers = 1
	crew := make([]*stiefel.Manifold[float64], c.workersFor(queue.count*(queue.count-1)/2))
	for k := range crew {
		var err error
		if crew[k], err = c.manifold(p.n, p.p, opts); err != nil {
			return stiefel.Report{}, err
		}
	}
	var working sync.WaitGroup
	for _, m := range crew {
		working.Add(1)
		go func() {
			defer working.Done()
			aligned, tangent := p.blank(1).At(0), p.blank(1).At(0)
			queue.serve(func(i, j int) (report stiefel.Report, err error) {
				if err = m.Align(aligned, matrix{}, p.frames[j], p.frames[i], c.align.kind()); err == nil {
					report, err = m.Log(tangent, p.frames[i], aligned)
				}
				if err != nil {
					return report, c.explainPair(err, p, i, j)
				}
				table.Set(i, j, report.Distance)
				table.Set(j, i, report.Distance)
				c.console.finish(1)
				return report, nil
			})
		}()
	}
	working.Wait()
	return queue.report, queue.err
}

// A pairQueue hands out the pairs i < j in order. Of several errors it keeps
// that of the earliest pair, so that the workers do not matter.
type pairQueue struct {
	mu          sync.Mutex
	count, i, j int // the last pair that was handed out
	report      stiefel.Report
	err         error
	errorAt     int
}

// serve solves pairs until none is left, or one has failed.
func (q *pairQueue) serve(solve func(i, j int) (stiefel.Report, error)) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.err == nil {
		if q.j++; q.j >= q.count {
			q.i, q.j = q.i+1, q.i+2
		}
		i, j := q.i, q.j
		if j >= q.count {
			return
		}
		q.mu.Unlock()
		report, err := solve(i, j)
		q.mu.Lock()
		if at := i*q.count + j; err != nil && (q.err == nil || at < q.errorAt) {
			q.err, q.errorAt = err, at
		}
		q.report.Certified = q.report.Certified && report.Certified
		q.report.LowerBound = max(q.report.LowerBound, report.LowerBound)
	}
}
