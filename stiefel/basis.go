package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
)

// basis lends F = [U Q], with q orthonormal columns Q that are orthogonal to U
// and span the normal part of s, and the coordinates of s in F.
//
// Q comes from the Householder QR of U and the normal part together. A QR of
// the normal part alone would not be orthogonal to U where that part loses rank.
func (m *Manifold[T]) basis(s split[T]) (f, coordinates *dense.Matrix[T], err error) {
	w, n, p, q := &m.work, m.n, m.p, m.q
	f, coordinates = w.Matrix(n, p+q), w.Matrix(p+q, p)
	head, tail := f.View(0, 0, n, p), f.View(0, p, n, q)
	if q > 0 && !(n > 4*p && m.quickBasis(tail, s)) {
		spanned := s.u // for n ≤ 2p, Q is all that U leaves
		if n > 2*p {
			head.Copy(s.u)
			tail.Copy(s.normal)
			spanned = f
		}
		if err = m.qr.Factorize(mat.Dense[T](*spanned)); err == nil {
			err = m.qr.Q(mat.Dense[T](*f))
		}
	}
	head.Copy(s.u)
	coordinates.Top().Copy(s.inner)
	w.TMul(coordinates.Bottom(), tail, s.normal)
	return f, coordinates, err
}

// quickBasis sets Q = normal·R⁻¹ by Cholesky's factor R of the normal part's Gram
// matrix, in a few products, and reports whether that was accurate. Rounding
// grows with the square of R's condition, and a second pass removes it.
func (m *Manifold[T]) quickBasis(q *dense.Matrix[T], s split[T]) bool {
	w, p := &m.work, m.p
	defer w.Release(w.Mark())
	x, both := w.Clone(s.normal), w.Matrix(p, 2*p)
	along, r, inverseT := w.Matrix(p, p), both.View(0, 0, p, p), both.View(0, p, p, p)
	for range 2 {
		w.TMul(along, s.u, x)
		w.MulAdd(x, -1, s.u, along, 1)
		w.Gram(r, x)
		inverseT.SetIdentity()
		size := r.Trace()
		if !(size > 1e-20 && size > 4*along.Dot(along)) || !w.Cholesky(both) {
			return false
		}
		square := size * inverseT.Dot(inverseT) / float64(p*p) // of the condition, in the mean
		if !(square*dense.Epsilon[T]() < 1e-4) {
			return false
		}
		if w.MulT(q, x, inverseT); square < 3 {
			return true
		}
		x.Copy(q)
	}
	return false
}

// expand writes the tangent with the given coordinates in f into s.
func (m *Manifold[T]) expand(s split[T], f, coordinates *dense.Matrix[T]) {
	s.inner.Skew(coordinates.Top())
	m.work.Mul(s.normal, f.View(0, m.p, m.n, m.q), coordinates.Bottom())
}
