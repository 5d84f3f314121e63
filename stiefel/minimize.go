package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/minimize"
)

// A Cost returns its value at the frame u, and sets gradient to its Euclidean gradient there:
// the n × p matrix of partial derivatives. It gets gradient as zeros. It must not change u,
// and must keep neither matrix after it returns.
type Cost[T mat.Float] func(gradient, u mat.Dense[T]) (T, error)

// A Minimum describes the frame that [Manifold.Minimize] ends at.
type Minimum struct {
	// Value is the cost there, and Gradient the norm of its Riemannian gradient in the metric.
	Value, Gradient float64
	// Iterations counts the steps, and Evaluations the calls of the cost.
	Iterations, Evaluations int
}

// Minimize sets dst to a local minimum of the cost, reached from the frame start by the
// limited-memory BFGS method. A start at which the gradient is already 0 is returned as it is.
// For subspaces, the cost must depend on the span alone.
//
// It stops when the Riemannian gradient is Options.Tolerance times the Euclidean gradient at
// the start: by default 1e-8, or 1e-4 in float32. With the default it also stops where the
// rounding of the frame itself accounts for the gradient. Options.MaxIterations is 10,000 by
// default. Options.Trace gets each iteration, with that ratio of gradients as the Residual.
//
// The cost may call any method of m. A NaN or Inf from it shortens the step, except at the
// start, where it gives [mat.ErrNonFinite]. An error from it or from Trace ends the call and is
// returned. If no step lowers the cost, the error is [ErrNoConvergence], and says whether the
// gradient disagrees with a finite difference of the values. After any of these errors, dst
// and the Minimum hold the best frame so far.
//
// It keeps about 30 matrices of n × p.
func (m *Manifold[T]) Minimize(dst, start mat.Dense[T], cost Cost[T]) (Minimum, error) {
	if cost == nil {
		return Minimum{}, fault.New(ErrParameter, "stiefel: cost is nil")
	}
	if err := m.start(dst, start); err != nil {
		return Minimum{}, err
	}
	if err := m.hold(); err != nil {
		return Minimum{}, err
	}
	search, held := m.idleSearch(), true
	defer func() {
		if held {
			m.searches = append(m.searches, search)
			m.leave()
		}
	}()
	found, err := search.Run(dense.Of(dst), func(gradient, u mat.Dense[T]) (T, error) {
		held = false
		m.leave()
		value, err := cost(gradient, u)
		if busy := m.hold(); busy != nil {
			return 0, busy
		}
		held = true
		return value, err
	})
	return Minimum(found), err
}

// start checks the start of Minimize, and sets dst to its nearest frame.
func (m *Manifold[T]) start(dst, start mat.Dense[T]) error {
	if m.translated() {
		t := m.translate(1)
		defer t.leave()
		if err := m.coder.CanSolve(); err != nil {
			return err
		}
		return t.end(t.plain.start(t.out("stiefel: dst", dst), t.in("stiefel: start", start)))
	}
	if err := m.enter(dst); err != nil {
		return err
	}
	defer m.leave()
	first, err := m.frame("stiefel: start", start)
	if err == nil {
		dense.Of(dst).Copy(&first)
	}
	return err
}

// idleSearch takes a search from those that are not running, or makes one.
func (m *Manifold[T]) idleSearch() (search *minimize.Search[T]) {
	if last := len(m.searches) - 1; last >= 0 {
		search, m.searches = m.searches[last], m.searches[:last]
		return search
	}
	s := newSpace[T](m.space.N, m.space.P, m.space.Beta, &m.opts)
	s.Spans = m.space.Spans
	s.Work.SetWorkers(m.opts.workers())
	return minimize.New(s, m.form(), searchSettings[T](&m.opts), m.meter.Trace)
}
