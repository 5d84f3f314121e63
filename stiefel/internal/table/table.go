// Package table fills tables of distances in any geometry, on several goroutines.
package table

import (
	"sync"
	"sync/atomic"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/geometry"
)

// A Crew fills one table at a time. Its members claim the entries in order.
type Crew[T dense.Float] struct {
	members []func() // made once, so that go allocates nothing
	points  []mat.Dense[T]
	table   *dense.Matrix[T]
	next    atomic.Int64
	working sync.WaitGroup

	mu      sync.Mutex // guards the trace and the fields below
	trace   func(geometry.Step) error
	done    int
	report  geometry.Report
	err     error
	errorAt int64
}

// NewCrew returns a crew with a member for each geometry. They must be alike,
// and become the crew's own. It never makes two calls of their trace at once.
func NewCrew[T dense.Float](geometries []geometry.Geometry[T]) *Crew[T] {
	c := new(Crew[T])
	for k, g := range geometries {
		if c.trace = g.Meter().Trace; c.trace != nil {
			g.Meter().Trace = func(s geometry.Step) error {
				c.mu.Lock()
				defer c.mu.Unlock()
				return c.show(s)
			}
		}
		c.members = append(c.members, func() { c.work(g, int64(k+1)) })
	}
	return c
}

// show calls the trace with the progress of the whole table.
func (c *Crew[T]) show(s geometry.Step) error {
	s.Done, s.Total = c.done, len(c.points)*(len(c.points)-1)/2
	return c.trace(s)
}

// Fill sets the square table to the distances between checked points.
func (c *Crew[T]) Fill(table *dense.Matrix[T], points []mat.Dense[T]) (geometry.Report, error) {
	c.table, c.points, c.report, c.err, c.done = table, points, geometry.NoLogarithms(), nil, 0
	table.Zero()
	c.next.Store(int64(len(c.members) + 1))
	c.working.Add(len(c.members))
	for _, member := range c.members[1:] {
		go member()
	}
	c.members[0]()
	c.working.Wait()
	c.points = nil
	return c.report, c.err
}

// work starts at an entry of its own, so that one call warms every member.
func (c *Crew[T]) work(g geometry.Geometry[T], at int64) {
	defer c.working.Done()
	count := int64(len(c.points))
	for ; at < count*count; at = c.next.Add(1) - 1 {
		i, j := int(at/count), int(at%count)
		if i >= j {
			continue
		}
		report, err := geometry.LogBetween(g, dense.Matrix[T]{}, dense.Matrix[T](c.points[i]), c.points, i, j)
		c.table.Set(i, j, T(report.Distance))
		c.table.Set(j, i, T(report.Distance))
		if !c.record(at, report, err) {
			c.next.Store(count * count)
		}
	}
}

// record adds a pair to the report. Of several errors it keeps that of the
// earliest pair, which is the one a single worker would meet.
func (c *Crew[T]) record(at int64, report geometry.Report, err error) (goOn bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.done++; err == nil && c.err == nil && c.trace != nil {
		err = c.show(geometry.Step{})
	}
	switch {
	case err != nil && (c.err == nil || at < c.errorAt):
		c.report, c.err, c.errorAt = report, err, at
	case c.err == nil:
		c.report.Include(report)
	}
	return c.err == nil
}
