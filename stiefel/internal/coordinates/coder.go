package coordinates

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/stiefel/internal/unitary"
)

// A Coder translates the arguments and the results of one call at a time. What it returns is
// scratch memory, which the caller releases after Close.
type Coder[T dense.Float] struct {
	Form[T]
	N, P int
	Work *dense.Work[T]

	rows    int        // of coordinates
	bases   []basis[T] // the last is in use; none means that complex matrices are embedded whole
	results []result[T]
}

// A result is a destination, with the coordinates that it is to get.
type result[T dense.Float] struct {
	dst   dense.Matrix[T]
	y     *dense.Matrix[T]
	basis int // or −1 for none
}

// Rows returns how many rows the coordinates of so many n × p arguments have.
func (c *Coder[T]) Rows(count int) int {
	if c.whole(count) {
		return 2 * c.N
	}
	return c.Width() * min(c.P*min(count, c.N), c.N)
}

// whole reports whether a basis would cost more than it saves.
func (c *Coder[T]) whole(count int) bool { return c.Mass == nil && (count > 4 || c.N <= 4*count*c.P) }

// Open begins a basis for so many n × p arguments.
func (c *Coder[T]) Open(count int) {
	if c.rows = c.Rows(count); c.whole(count) {
		return
	}
	last := len(c.bases)
	if last == cap(c.bases) {
		c.bases = append(c.bases, basis[T]{})
	}
	c.bases = c.bases[:last+1]
	b := &c.bases[last]
	*b = basis[T]{Form: c.Form, w: c.Work, blocks: b.blocks, t: c.Work.Matrix(c.rows, c.rows), norms: c.Work.Vector(c.rows)}
	b.t.Zero()
}

// Encode lends the coordinates of a matrix with n rows. It must stay as it is until Close.
func (c *Coder[T]) Encode(name fault.Subject, x *dense.Matrix[T]) (*dense.Matrix[T], error) {
	y := c.Work.Matrix(c.rows, x.Cols)
	if last := len(c.bases) - 1; last >= 0 {
		return y, c.bases[last].express(name, y, x)
	}
	unitary.Embed(y, x)
	return y, x.CheckFinite(name)
}

// Result lends room for the coordinates of an n × p result, which Deliver writes to dst.
func (c *Coder[T]) Result(dst *dense.Matrix[T]) *dense.Matrix[T] {
	y := c.Work.Matrix(c.rows, dst.Cols)
	c.results = append(c.results, result[T]{*dst, y, len(c.bases) - 1})
	return y
}

// Factor is Result for a p × p factor, which is the same in every basis.
func (c *Coder[T]) Factor(dst *dense.Matrix[T]) *dense.Matrix[T] {
	y := c.Work.Matrix(dst.Cols, dst.Cols)
	c.results = append(c.results, result[T]{*dst, y, -1})
	return y
}

// Deliver writes the results. One may take the place of an argument that is part of a
// basis, so all are computed before any is written.
func (c *Coder[T]) Deliver() {
	for i := range c.results {
		r := &c.results[i]
		if r.basis < 0 {
			continue
		}
		b, y := &c.bases[r.basis], r.y
		if c.Complex {
			unitary.Restrict(y)
		}
		if len(c.results) == 1 && !b.holds(&r.dst) {
			b.combine(&r.dst, 1, y, 0)
			return
		}
		r.y = c.Work.Matrix(c.N, y.Cols)
		b.combine(r.y, 1, y, 0)
	}
	for i := range c.results {
		if r := &c.results[i]; r.basis < 0 && c.Complex {
			unitary.Extract(&r.dst, r.y)
		} else {
			r.dst.Copy(r.y)
		}
	}
}

func (b *basis[T]) holds(x *dense.Matrix[T]) bool {
	for _, z := range b.blocks {
		if &z.Data[0] == &x.Data[0] {
			return true
		}
	}
	return false
}

// Close ends a call, and lets go of the caller's matrices.
func (c *Coder[T]) Close() {
	for i := range c.bases {
		clear(c.bases[i].blocks)
		c.bases[i].blocks = c.bases[i].blocks[:0]
	}
	clear(c.results)
	c.bases, c.results = c.bases[:0], c.results[:0]
}

// A Decoder turns coordinates back after their call has ended, for a curve. It owns a copy of the
// basis. Its zero value is for plain frames, which are their own coordinates.
type Decoder[T dense.Float] struct {
	N, Cols int
	complex bool
	f, y    *dense.Matrix[T] // the basis, or nil; and room for coordinates
	work    dense.Work[T]
}

// Keep sets dst to the decoder of the basis in use.
func (c *Coder[T]) Keep(dst *Decoder[T]) {
	dst.work.Release(0)
	dst.N, dst.Cols, dst.complex = c.N, c.Width()*c.P, c.Complex
	dst.f, dst.y = nil, dst.work.Matrix(c.rows, dst.Cols)
	if len(c.bases) > 0 {
		identity := c.Work.Matrix(c.rows, c.rows)
		identity.SetIdentity()
		dst.f = dst.work.Matrix(c.N, c.rows)
		c.bases[0].combine(dst.f, 1, identity, 0)
	}
}

// Reset makes d the decoder of plain frames.
func (d *Decoder[T]) Reset() { d.N, d.Cols, d.y = 0, 0, nil }

// Room returns where the coordinates for dst are to be written.
func (d *Decoder[T]) Room(dst *dense.Matrix[T]) *dense.Matrix[T] {
	if d.y == nil {
		return dst
	}
	return d.y
}

// Deliver writes them to dst, unless there is an error, and returns that.
func (d *Decoder[T]) Deliver(dst *dense.Matrix[T], err error) error {
	switch {
	case err != nil || d.y == nil:
	case d.f == nil:
		unitary.Extract(dst, d.y)
	default:
		if d.complex {
			unitary.Restrict(d.y)
		}
		d.work.Mul(dst, d.f, d.y)
	}
	return err
}
