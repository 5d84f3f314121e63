package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
)

// A chord is the difference D = V − U of two frames. Working with D keeps the
// digits of a small distance, and makes the distance from a frame to itself exactly 0.
//
// D itself is never stored. The logarithm of near frames reads U and V once to
// get the products here and once to write its result, a band of rows at a time,
// so that a tall frame passes through the caches only twice.
type chord[T mat.Float] struct {
	u, v        *dense.Matrix[T]
	inner, gram *dense.Matrix[T] // UᵀD and DᵀD
}

// band returns the height of a band: a few pages of memory, but enough rows
// that the p × p work on each does not count.
func (m *Manifold[T]) band() int { return min(m.n, max(1024/m.p, 8*m.p)) }

// pair checks the arguments u and v, and returns their chord.
func (m *Manifold[T]) pair(u, v *dense.Matrix[T]) (chord[T], error) {
	if err := m.shaped("stiefel: u", u); err != nil {
		return chord[T]{}, err
	}
	if err := m.shaped("stiefel: v", v); err != nil {
		return chord[T]{}, err
	}
	w := &m.work
	c := chord[T]{u, v, w.Matrix(m.p, m.p), w.Matrix(m.p, m.p)}
	if m.measure(&c) {
		return c, nil
	}
	var err error
	if c.u, err = m.frame("stiefel: u", u); err != nil {
		return c, err
	}
	if c.v, err = m.frame("stiefel: v", v); err != nil {
		return c, err
	}
	m.measure(&c)
	return c, nil
}

// measure sets the chord's products, and reports whether both its ends are
// orthonormal to rounding.
func (m *Manifold[T]) measure(c *chord[T]) bool {
	w, height := &m.work, m.band()
	defer w.Release(w.Mark())
	buffer, defect, cross := w.Matrix(height, m.p), w.Matrix(m.p, m.p), w.Matrix(m.p, m.p)
	var keep T
	for i := 0; i < m.n; i, keep = i+height, 1 {
		rows := min(height, m.n-i)
		u, d := c.u.Band(i, rows), buffer.Band(0, rows)
		w.GramAdd(defect, u, keep)
		d.Combine(1, c.v.Band(i, rows), -1, u)
		w.TMulAdd(c.inner, 1, u, d, keep)
		w.GramAdd(c.gram, d, keep)
	}
	defect.AddDiagonal(-1)
	if !m.negligible(defect) {
		return false
	}
	cross.CombineT(1, c.inner, 1, c.inner) // VᵀV = UᵀU + UᵀD + DᵀU + DᵀD
	cross.Add(1, c.gram)
	defect.Add(1, cross)
	return m.negligible(defect)
}

// splitChord lends D in full, split at U.
func (m *Manifold[T]) splitChord(c *chord[T]) split[T] {
	d := m.work.Matrix(m.n, m.p)
	d.Combine(1, c.v, -1, c.u)
	m.work.MulAdd(d, -1, c.u, c.inner, 1)
	return split[T]{c.u, c.inner, d}
}

// span sets dst ← U·a + (D − UUᵀD)·factor. dst may be U or V.
func (m *Manifold[T]) span(dst *dense.Matrix[T], c *chord[T], a, factor *dense.Matrix[T]) {
	w, height := &m.work, m.band()
	defer w.Release(w.Mark())
	buffer, result, along := w.Matrix(height, m.p), w.Matrix(height, m.p), w.Clone(a)
	w.MulAdd(along, -1, c.inner, factor, 1)
	for i := 0; i < m.n; i += height {
		rows := min(height, m.n-i)
		u, d, x := c.u.Band(i, rows), buffer.Band(0, rows), result.Band(0, rows)
		w.Mul(x, u, along)
		d.Combine(1, c.v.Band(i, rows), -1, u)
		w.Mul(dst.Band(i, rows), d, factor) // a product hides the wait for memory, where a copy would not
		dst.Band(i, rows).Add(1, x)
	}
}

// normalSquare returns ‖(D − UUᵀD)·factor‖², with an error of about ε‖D‖².
func (m *Manifold[T]) normalSquare(c *chord[T], factor *dense.Matrix[T]) float64 {
	w := &m.work
	defer w.Release(w.Mark())
	gram, product := w.Clone(c.gram), w.Matrix(m.p, m.p)
	w.TMulAdd(gram, -1, c.inner, c.inner, 1)
	w.Mul(product, gram, factor)
	return product.Dot(factor)
}
