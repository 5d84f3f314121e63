package stiefel

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/coordinates"
)

// A manifold that is complex or has a mass matrix has no geometry of its own. Each method writes
// its arguments in real coordinates, and calls the same method of a plain manifold.

// buildTranslated returns such a manifold. Its space has the shape of the caller's matrices.
func buildTranslated[T mat.Float](n, p int, beta float64, o Options) *Manifold[T] {
	form := coordinates.Form[T]{Complex: o.Complex}
	m := &Manifold[T]{opts: o, space: newSpace[T](n, form.Width()*p, beta, &o), meter: o.meter()}
	m.space.Work.SetWorkers(o.workers())
	m.coder = &coordinates.Coder[T]{Form: form, N: n, P: p, Work: &m.space.Work}
	return m
}

func (m *Manifold[T]) translated() bool { return m != nil && m.coder != nil }

func (m *Manifold[T]) form() coordinates.Form[T] {
	if m.coder == nil {
		return coordinates.Form[T]{}
	}
	return m.coder.Form
}

// plain returns the plain manifold with so many rows. The last few are kept.
func (m *Manifold[T]) plain(rows int) *Manifold[T] {
	const kept = 8
	for _, plain := range m.plains {
		if plain.space.N == rows {
			return plain
		}
	}
	plain := build[T](rows, m.space.P, m.space.Beta, m.opts)
	if m.space.Spans {
		plain.spans()
	}
	m.plains = append(m.plains[max(len(m.plains)-kept+1, 0):], plain)
	return plain
}

// A translation is one call. After its first error it gives empty matrices, which the plain
// manifold refuses at once, and it ends with that first error.
type translation[T mat.Float] struct {
	plain *Manifold[T]
	outer *Manifold[T] // nil if it was busy
	err   error
}

// translate begins a call that has so many n × p arguments, in place of hold.
func (m *Manifold[T]) translate(arguments int) translation[T] {
	if err := m.hold(); err != nil {
		return translation[T]{err: err}
	}
	arguments = max(arguments, 1)
	m.coder.Open(arguments)
	return translation[T]{plain: m.plain(m.coder.Rows(arguments)), outer: m}
}

func (t *translation[T]) leave() {
	if m := t.outer; m != nil {
		m.coder.Close()
		clear(m.lists)
		m.lists = m.lists[:0]
		m.leave()
	}
}

// shaped reports whether x is n × p, and there has been no error.
func (t *translation[T]) shaped(name fault.Subject, x mat.Dense[T]) bool {
	if t.err == nil {
		t.err = t.outer.space.Shaped(name, dense.Of(x))
	}
	return t.err == nil
}

// in returns the coordinates of an n × p argument.
func (t *translation[T]) in(name fault.Subject, x mat.Dense[T]) mat.Dense[T] {
	t.shaped(name, x)
	return t.encode(name, x)
}

func (t *translation[T]) encode(name fault.Subject, x mat.Dense[T]) mat.Dense[T] {
	if t.err == nil {
		var y *dense.Matrix[T]
		if y, t.err = t.outer.coder.Encode(name, dense.Of(x)); t.err == nil {
			return mat.Dense[T](*y)
		}
	}
	return mat.Dense[T]{}
}

// gradient is in for a Euclidean gradient G, which stands for the vector M⁻¹G.
func (t *translation[T]) gradient(name fault.Subject, g mat.Dense[T]) mat.Dense[T] {
	if t.err == nil {
		t.err = t.outer.space.Matrix(name, dense.Of(g))
	}
	if t.err == nil {
		var vector *dense.Matrix[T]
		vector, t.err = t.outer.coder.Solve(&t.outer.space.Work, dense.Of(g))
		return t.encode(name, mat.Dense[T](*vector))
	}
	return mat.Dense[T]{}
}

// out returns room for the coordinates of an n × p result.
func (t *translation[T]) out(name fault.Subject, dst mat.Dense[T]) mat.Dense[T] {
	if !t.shaped(name, dst) {
		return mat.Dense[T]{}
	}
	return mat.Dense[T](*t.outer.coder.Result(dense.Of(dst)))
}

// list returns room for so many matrices' headers.
func (t *translation[T]) list(count int) []mat.Dense[T] {
	if t.err != nil || count == 0 {
		return nil
	}
	m := t.outer
	for range count {
		m.lists = append(m.lists, mat.Dense[T]{})
	}
	return m.lists[len(m.lists)-count:]
}

// item applies in or out to an element of a list.
func (t *translation[T]) item(name string, i int, x mat.Dense[T], result bool) (y mat.Dense[T]) {
	if t.err != nil {
		return y
	}
	if result {
		y = t.out("stiefel: item", x)
	} else {
		y = t.in("stiefel: item", x)
	}
	if e, ours := t.err.(*Error); ours && len(e.Arguments) > 0 && e.Arguments[0].Name == "item" {
		t.err = fault.Rename(t.err, "item", fault.Item(name, i))
	}
	return y
}

// ins is in for a list.
func (t *translation[T]) ins(name string, xs []mat.Dense[T]) []mat.Dense[T] {
	ys := t.list(len(xs))
	for i := range ys {
		ys[i] = t.item(name, i, xs[i], false)
	}
	return ys
}

// outs is out for a list.
func (t *translation[T]) outs(name string, dst []mat.Dense[T]) []mat.Dense[T] {
	ys := t.list(len(dst))
	for i := range ys {
		ys[i] = t.item(name, i, dst[i], true)
	}
	return ys
}

// distinct refuses results of the right shapes that share an entry.
func (t *translation[T]) distinct(first mat.Dense[T], others []mat.Dense[T], last []T) {
	if t.err == nil && shareEntries(&t.outer.space.Work, first, others, last) {
		t.err = fault.New(ErrParameter, "stiefel: two of the outputs overlap")
	}
}

// end writes the results of the plain call, which returned err.
func (t *translation[T]) end(err error) error {
	switch {
	case t.err != nil:
		return t.err
	case err == nil:
		t.outer.coder.Deliver()
	}
	return err
}

// unit is the length that coordinates of length 1 stand for.
func (t *translation[T]) unit() float64 {
	if t.outer != nil && t.outer.opts.Complex {
		return 1 / math.Sqrt2
	}
	return 1
}

// report is end for a plain call that has a report.
func (t *translation[T]) report(r Report, err error) (Report, error) {
	r.Distance, r.LowerBound = t.unit()*r.Distance, t.unit()*r.LowerBound
	return r, t.end(err)
}

// length is end for a plain call that returns a length.
func (t *translation[T]) length(x T, err error) (T, error) { return T(t.unit()) * x, t.end(err) }

// lengths is report for a plain call that has written lengths to dst.
func (t *translation[T]) lengths(dst *dense.Matrix[T], r Report, err error) (Report, error) {
	if r, err = t.report(r, err); err == nil {
		dst.Scale(T(t.unit()), dst)
	}
	return r, err
}

// keep is report for a plain call that has set a curve, whose owner and decoder it completes.
func (t *translation[T]) keep(owner **Manifold[T], decoder *coordinates.Decoder[T], r Report, err error) (Report, error) {
	if r, err = t.report(r, err); err == nil {
		*owner = t.outer
		t.outer.coder.Keep(decoder)
	}
	return r, err
}
