package ambient

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
)

// Basis lends F = [U Q], with q orthonormal columns Q that are orthogonal to U
// and span the normal part of x, and the coordinates of x in F.
//
// Q comes from the Householder QR of U and the normal part together. A QR of
// the normal part alone would not be orthogonal to U where that part loses rank.
func (s *Space[T]) Basis(x Split[T]) (f, coordinates *dense.Matrix[T], err error) {
	w, n, p, q := &s.Work, s.N, s.P, s.Q
	f, coordinates = w.Matrix(n, p+q), w.Matrix(p+q, p)
	head, tail := f.View(0, 0, n, p), f.View(0, p, n, q)
	switch {
	case q == 0 || n > 4*p && s.quickBasis(tail, x):
	case s.Complex:
		head.Copy(&x.U)
		s.Unitary.Complete(w, *f, p, *x.Normal)
	default:
		spanned := &x.U // for n ≤ 2p, Q is all that U leaves
		if n > 2*p {
			head.Copy(&x.U)
			tail.Copy(x.Normal)
			spanned = f
		}
		if err = s.qr.Factorize(mat.Dense[T](*spanned)); err == nil {
			err = s.qr.Q(mat.Dense[T](*f))
		}
	}
	head.Copy(&x.U)
	coordinates.Top().Copy(x.Inner)
	w.TMul(coordinates.Bottom(), tail, x.Normal)
	return f, coordinates, err
}

// quickBasis sets Q = normal·R⁻¹ by Cholesky's factor R of the normal part's Gram
// matrix, in a few products, and reports whether that was accurate. Rounding
// grows with the square of R's condition, and a second pass removes it.
func (s *Space[T]) quickBasis(q *dense.Matrix[T], x Split[T]) bool {
	w, p := &s.Work, s.P
	defer w.Release(w.Mark())
	y, both := w.Clone(x.Normal), w.Matrix(p, 2*p)
	along, r, inverseT := w.Matrix(p, p), both.View(0, 0, p, p), both.View(0, p, p, p)
	for range 2 {
		w.TMul(along, &x.U, y)
		w.MulAdd(y, -1, &x.U, along, 1)
		w.Gram(r, y)
		inverseT.SetIdentity()
		size := r.Trace()
		if !(size > 1e-20 && size > 4*along.Dot(along)) || !w.Cholesky(both) {
			return false
		}
		square := size * inverseT.Dot(inverseT) / float64(p*p) // of the condition, in the mean
		if !(square*dense.Epsilon[T]() < 1e-4) {
			return false
		}
		w.MulT(q, y, inverseT)
		if square < 3 {
			return true
		}
		y.Copy(q)
	}
	return false
}

// Expand writes the tangent with the given coordinates in f into x.
func (s *Space[T]) Expand(x Split[T], f, coordinates *dense.Matrix[T]) {
	x.Inner.Skew(coordinates.Top())
	s.Work.Mul(x.Normal, f.View(0, s.P, s.N, s.Q), coordinates.Bottom())
}
