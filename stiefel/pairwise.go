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
func (m *Manifold[T]) Distances(dst mat.Dense[T], points []mat.Dense[T]) error {
	defer m.work.Release(m.work.Mark())
	if err := m.checkPoints(points); err != nil {
		return err
	}
	count := len(points)
	if err := dense.Matrix[T](dst).CheckShape("stiefel: dst", count, count); err != nil {
		return err
	}
	if m.crew == nil {
		m.crew = newCrew(m)
	}
	table := m.work.Matrix(count, count)
	if err := m.crew.run(table, points); err != nil {
		return err
	}
	dense.Matrix[T](dst).Copy(table)
	return nil
}

// A crew fills a table of distances. Its members claim the entries in order.
type crew[T mat.Float] struct {
	members []func() // made once, so that go allocates nothing
	points  []mat.Dense[T]
	table   dense.Matrix[T]
	next    atomic.Int64
	working sync.WaitGroup

	mu      sync.Mutex // guards the trace and the two fields below
	err     error
	errorAt int64
}

func newCrew[T mat.Float](m *Manifold[T]) *crew[T] {
	c, opts := new(crew[T]), m.opts
	opts.Workers = 1
	if trace := opts.Trace; trace != nil {
		opts.Trace = func(s Step) error {
			c.mu.Lock()
			defer c.mu.Unlock()
			return trace(s)
		}
	}
	for range m.opts.Workers {
		member := newManifold[T](m.n, m.p, m.beta, opts)
		c.members = append(c.members, func() { c.work(member) })
	}
	return c
}

func (c *crew[T]) run(table dense.Matrix[T], points []mat.Dense[T]) error {
	c.table, c.points, c.err = table, points, nil
	c.next.Store(0)
	c.working.Add(len(c.members))
	for _, member := range c.members[1:] {
		go member()
	}
	c.members[0]()
	c.working.Wait()
	c.points = nil
	return c.err
}

func (c *crew[T]) work(m *Manifold[T]) {
	defer c.working.Done()
	count, mark := int64(len(c.points)), m.work.Mark()
	for at := c.next.Add(1) - 1; at < count*count; at = c.next.Add(1) - 1 {
		i, j := int(at/count), int(at%count)
		if i == j {
			c.table.Set(i, i, 0)
		}
		if i >= j {
			continue
		}
		_, err := m.logBetween(c.points, i, j)
		m.work.Release(mark)
		if err != nil {
			c.next.Store(count * count)
			c.fail(at, err)
			return
		}
		c.table.Set(i, j, T(m.progress.Distance))
		c.table.Set(j, i, T(m.progress.Distance))
	}
}

// fail keeps the error of the earliest pair, which is the one a single worker would meet.
func (c *crew[T]) fail(at int64, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.err == nil || at < c.errorAt {
		c.err, c.errorAt = err, at
	}
}
