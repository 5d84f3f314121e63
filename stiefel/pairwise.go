package stiefel

import (
	"sync"
	"sync/atomic"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
)

// Distances sets the square matrix dst to the distance between every two of the
// points. Options.Workers goroutines share the pairs, each with scratch memory
// of its own. The results are those of [Manifold.Distance], bit for bit.
func (m *Manifold[T]) Distances(dst mat.Dense[T], points []mat.Dense[T]) (Report, error) {
	defer m.work.Release(m.work.Mark())
	if err := m.checkPoints(points); err != nil {
		return Report{}, err
	}
	count := len(points)
	if err := dense.Of(dst).CheckShape("stiefel: dst", count, count); err != nil {
		return Report{}, err
	}
	if m.crew == nil {
		m.crew = newCrew(m)
	}
	table := m.work.Matrix(count, count)
	report, err := m.crew.run(table, points)
	if err == nil {
		_, err = representable[T](report.Distance)
	}
	if err == nil {
		dense.Of(dst).Copy(table)
	}
	return report, err
}

// A crew fills a table of distances. Its members claim the entries in order.
type crew[T mat.Float] struct {
	members []func() // made once, so that go allocates nothing
	points  []mat.Dense[T]
	table   *dense.Matrix[T]
	next    atomic.Int64
	working sync.WaitGroup

	mu      sync.Mutex // guards the trace and the fields below
	report  Report
	err     error
	errorAt int64
}

func newCrew[T mat.Float](m *Manifold[T]) *crew[T] {
	c, opts := new(crew[T]), m.opts.given
	opts.Workers = 1
	if trace := opts.Trace; trace != nil {
		opts.Trace = func(s Step) error {
			c.mu.Lock()
			defer c.mu.Unlock()
			return trace(s)
		}
	}
	for k := range m.opts.Workers {
		member, _ := New[T](m.n, m.p, m.beta, &opts) // these have passed its checks already
		c.members = append(c.members, func() { c.work(member, int64(k+1)) })
	}
	return c
}

func (c *crew[T]) run(table *dense.Matrix[T], points []mat.Dense[T]) (Report, error) {
	c.table, c.points, c.report, c.err = table, points, noLogarithms(), nil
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
func (c *crew[T]) work(m *Manifold[T], at int64) {
	defer c.working.Done()
	count := int64(len(c.points))
	for ; at < count*count; at = c.next.Add(1) - 1 {
		i, j := int(at/count), int(at%count)
		if i >= j {
			continue
		}
		err := m.logBetween(nil, c.points, i, j)
		c.table.Set(i, j, T(m.progress.Distance))
		c.table.Set(j, i, T(m.progress.Distance))
		if c.record(at, m.progress.Report, err); err != nil {
			c.next.Store(count * count)
		}
	}
}

// record adds a pair to the report. Of several errors it keeps that of the
// earliest pair, which is the one a single worker would meet.
func (c *crew[T]) record(at int64, report Report, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case err != nil && (c.err == nil || at < c.errorAt):
		c.report, c.err, c.errorAt = report, err, at
	case c.err == nil:
		c.report.include(report)
	}
}
