// Package table finds the logarithms of many pairs in any geometry, on several goroutines.
package table

import (
	"sync"
	"sync/atomic"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/stiefel/internal/geometry"
)

// A Pool does one job at a time. Its members claim batches of pairs in order.
type Pool[T dense.Float] struct {
	members      []func() // made once, so that go allocates nothing
	job          job[T]
	total, batch int
	size         int // of a frame
	next         atomic.Int64
	working      sync.WaitGroup

	mu      sync.Mutex // guards the trace and the fields below
	trace   func(geometry.Step) error
	done    int
	report  geometry.Report
	err     error
	errorAt int
}

// NewPool returns a pool with a member for each geometry. They must be alike,
// and become the pool's own. It never makes two calls of their trace at once.
func NewPool[T dense.Float](geometries []geometry.Geometry[T]) *Pool[T] {
	c := &Pool[T]{size: geometries[0].Space().N * geometries[0].Space().P}
	for k, g := range geometries {
		if c.trace = g.Meter().Trace; c.trace != nil {
			g.Meter().Trace = func(s geometry.Step) error {
				c.mu.Lock()
				defer c.mu.Unlock()
				return c.show(s)
			}
		}
		c.members = append(c.members, func() { c.work(g, k) })
	}
	return c
}

// show calls the trace with the progress of the whole job.
func (c *Pool[T]) show(s geometry.Step) error {
	s.Done, s.Total = c.done, c.total
	return c.trace(s)
}

func (c *Pool[T]) run(job job[T], total int) (geometry.Report, error) {
	c.job, c.total, c.report, c.err, c.done = job, total, geometry.NoLogarithms(), nil, 0
	// Tiny pairs go out in batches, or the lock would cost as much as they do.
	c.batch = 1
	if c.trace == nil {
		c.batch += min(total/1000, 2000/c.size)
	}
	c.next.Store(int64(len(c.members)))
	c.working.Add(len(c.members))
	for _, member := range c.members[1:] {
		go member()
	}
	c.members[0]()
	c.working.Wait()
	c.job.from, c.job.to = nil, nil // do not keep the caller's frames alive
	return c.report, c.err
}

// work starts at a batch of its own, so that one call warms every member.
func (c *Pool[T]) work(g geometry.Geometry[T], batch int) {
	defer c.working.Done()
	for ; batch*c.batch < c.total; batch = int(c.next.Add(1) - 1) {
		first, all := batch*c.batch, geometry.NoLogarithms()
		count := min(c.batch, c.total-first)
		var err error
		for k := 0; k < count && err == nil; k++ {
			var one geometry.Report
			if one, err = c.job.solve(g, first+k); err != nil {
				all = one
			} else {
				all.Include(one)
			}
		}
		if !c.record(first, count, all, err) {
			c.next.Store(int64(c.total/c.batch + 1))
		}
	}
}

// record adds a batch to the report. Of several errors it keeps that of the
// earliest pair, which is the one a single worker would meet.
func (c *Pool[T]) record(first, count int, report geometry.Report, err error) (goOn bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.done += count
	if err == nil && c.err == nil && c.trace != nil {
		err = c.show(geometry.Step{})
	}
	switch {
	case err != nil && (c.err == nil || first < c.errorAt):
		c.report, c.err, c.errorAt = report, err, first
	case c.err == nil:
		c.report.Include(report)
	}
	return c.err == nil
}
