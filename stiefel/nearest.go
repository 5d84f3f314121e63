package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
)

// Nearest returns the frame nearest to x. See [Manifold.Nearest].
func Nearest[T mat.Float](x mat.Dense[T]) (mat.Dense[T], error) {
	g, err := bare("stiefel: x", x, Canonical)
	if err != nil {
		return mat.Dense[T]{}, err
	}
	dst := mat.New[T](x.Rows, x.Cols)
	return unless(dst, g.Space().Nearest(dense.Of(dst), dense.Of(x)))
}

// Nearest sets dst to the frame nearest to x in the Frobenius norm: the polar
// factor WZᵀ of the SVD x = WΣZᵀ. It does not depend on the metric. A matrix
// without full column rank has no single nearest frame, and gives [mat.ErrSingular].
func (m *Manifold[T]) Nearest(dst, x mat.Dense[T]) error {
	if err := m.enter(dst); err != nil {
		return err
	}
	defer m.leave()
	return m.space.Nearest(dense.Of(dst), dense.Of(x))
}

// AlignSigns sets dst to x with each column negated whose inner product with the
// same column of reference is negative, and returns how many those were.
//
// An SVD or an eigenvalue solver leaves the sign of each column arbitrary, so
// two bases that mean the same can be far apart as frames. Align them before
// taking a logarithm, a mean or an interpolant.
func (m *Manifold[T]) AlignSigns(dst, x, reference mat.Dense[T]) (flipped int, err error) {
	if err := m.enter(dst); err != nil {
		return 0, err
	}
	defer m.leave()
	from, err := m.frame("stiefel: x", x)
	if err != nil {
		return 0, err
	}
	to, err := m.frame("stiefel: reference", reference)
	if err != nil {
		return 0, err
	}
	overlap := m.space.Work.Matrix(m.space.P, m.space.P)
	m.space.Work.TMul(overlap, &from, &to)
	return m.space.FlipColumns(dense.Of(dst), &from, overlap), nil
}
