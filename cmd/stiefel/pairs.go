package main

import (
	"sort"
	"sync"

	"github.com/orthoframe/orthoframe/stiefel"
)

// A pairing lists pairs of a problem's frames, in no memory.
type pairing struct {
	count int
	at    func(k int) (from, to int)
}

// withFirst pairs the first frame with each other one.
func withFirst(frames int) pairing {
	return pairing{frames - 1, func(k int) (int, int) { return 0, k + 1 }}
}

// withNext pairs each frame with the next.
func withNext(frames int) pairing {
	return pairing{frames - 1, func(k int) (int, int) { return k, k + 1 }}
}

// across pairs a list with the one that follows it. They have one length, or one has a single frame.
func across(first, second int) pairing {
	return pairing{max(first, second), func(k int) (int, int) { return min(k, first-1), first + min(k, second-1) }}
}

// withAll has every pair i < j, in order.
func withAll(frames int) pairing {
	before := func(i int) int { return i * (2*frames - i - 1) / 2 }
	return pairing{before(frames), func(k int) (int, int) {
		i := sort.Search(frames, func(i int) bool { return before(i+1) > k })
		return i, i + 1 + k - before(i)
	}}
}

// references pairs each frame with the one that it is aligned to and compared with.
func (c *call) references(p *problem) pairing {
	switch {
	case c.paired:
		return across(p.frameFiles[0].array().Count, p.frameFiles[1].array().Count)
	case c.consecutive || c.drawsCurve():
		return withNext(p.frames.count)
	}
	return withFirst(p.frames.count)
}

// measurePairs finds the distance that each pair would have alone, and gives it to
// keep, from several goroutines. Of the report it fills in Certified and LowerBound.
func (c *call) measurePairs(p *problem, pairs pairing, keep func(k int, distance float64)) (stiefel.Report, error) {
	opts, crew := c.solver, make([]*stiefel.Manifold[float64], c.workersFor(pairs.count))
	opts.Workers /= len(crew)
	for k := range crew {
		var err error
		if crew[k], err = c.manifold(p.n, p.p, opts); err != nil {
			return stiefel.Report{}, err
		}
	}
	// Tiny pairs go out in batches, or the locks would cost as much as they do.
	queue := pairQueue{count: pairs.count, batch: 1 + min(pairs.count/1000, 2000/(p.n*p.p)), report: stiefel.Report{Certified: true}}
	var working sync.WaitGroup
	for _, m := range crew {
		working.Add(1)
		go func() {
			defer working.Done()
			aligned, tangent := p.blank(1).At(0), p.blank(1).At(0)
			queue.serve(c.console, func(k int) (report stiefel.Report, err error) {
				i, j := pairs.at(k)
				to := p.frames.at(j)
				if c.align != unaligned {
					to, err = aligned, m.Align(aligned, matrix{}, to, p.frames.at(i), c.align.kind())
				}
				if err == nil {
					report, err = m.Log(tangent, p.frames.at(i), to)
				}
				if err != nil {
					return report, c.explainPair(err, p, i, j)
				}
				keep(k, report.Distance)
				return report, nil
			})
		}()
	}
	working.Wait()
	return queue.report, queue.err
}

// A pairQueue hands out pairs in order. Of several errors it keeps that of the
// earliest pair, so that the workers do not matter.
type pairQueue struct {
	mu                 sync.Mutex
	count, batch, next int
	report             stiefel.Report
	err                error
	errorAt            int
}

// serve solves pairs until none is left, or one has failed.
func (q *pairQueue) serve(console *console, solve func(k int) (stiefel.Report, error)) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.err == nil && q.next < q.count {
		from, to := q.next, min(q.next+q.batch, q.count)
		q.next = to
		q.mu.Unlock()
		certified, bound := true, 0.0
		var err error
		for k := from; k < to && err == nil; k++ {
			var report stiefel.Report
			report, err = solve(k)
			certified, bound = certified && report.Certified, max(bound, report.LowerBound)
		}
		console.finish(to - from)
		q.mu.Lock()
		if err != nil && (q.err == nil || from < q.errorAt) {
			q.err, q.errorAt = err, from
		}
		q.report.Certified, q.report.LowerBound = q.report.Certified && certified, max(q.report.LowerBound, bound)
	}
}
