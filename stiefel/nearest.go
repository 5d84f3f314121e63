package stiefel

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// Nearest returns the frame nearest to x. See [Manifold.Nearest].
func Nearest[T mat.Float](x mat.Dense[T]) (mat.Dense[T], error) {
	m, dst, err := oneShot("stiefel: x", x, Canonical)
	if err != nil {
		return dst, err
	}
	return unless(dst, m.Nearest(dst, x))
}

// Nearest sets dst to the frame nearest to x in the Frobenius norm: the polar
// factor WZᵀ of the SVD x = WΣZᵀ. It does not depend on the metric. A matrix
// without full column rank has no single nearest frame, and gives [mat.ErrSingular].
func (m *Manifold[T]) Nearest(dst, x mat.Dense[T]) error {
	defer m.work.Release(m.work.Mark())
	if err := m.shaped("stiefel: dst", dense.Of(dst)); err != nil {
		return err
	}
	if err := m.matrix("stiefel: x", dense.Of(x)); err != nil {
		return err
	}
	return m.polar("stiefel: x", dense.Of(dst), dense.Of(x))
}

// polar is Nearest for a checked matrix. dst may be x.
func (m *Manifold[T]) polar(name string, dst, x *dense.Matrix[T]) error {
	if err := m.svd.Factorize(mat.Dense[T](*x)); err != nil {
		return err
	}
	values := m.svd.Values()
	largest, least := float64(values[0]), float64(values[m.p-1])
	if !(least > largest*dense.Epsilon[T]()*(2*math.Sqrt(float64(m.n))+float64(m.p))) {
		return fault.New(mat.ErrSingular, name, " does not have full column rank: its singular values run from ",
			largest, " down to ", least)
	}
	m.work.MulT(dst, dense.Of(m.svd.U()), dense.Of(m.svd.V()))
	return nil
}

// defect lends xᵀx − I.
func (m *Manifold[T]) defect(x *dense.Matrix[T]) *dense.Matrix[T] {
	e := m.work.Matrix(m.p, m.p)
	m.work.Gram(e, x)
	e.AddDiagonal(-1)
	return e
}

// polish is polar by products, for a well-conditioned x with the given defect.
// It reports whether it succeeded.
func (m *Manifold[T]) polish(dst, x, defect *dense.Matrix[T]) bool {
	defer m.work.Release(m.work.Mark())
	factor := m.work.Matrix(m.p, m.p)
	if !m.work.InverseSqrt(factor, defect) {
		return false
	}
	m.work.Mul(dst, x, factor)
	return true
}

// AlignSigns sets dst to x with each column negated whose inner product with the
// same column of reference is negative, and returns how many those were.
//
// An SVD or an eigenvalue solver leaves the sign of each column arbitrary, so
// two bases that mean the same can be far apart as frames. Align them before
// taking a logarithm, a mean or an interpolant.
func (m *Manifold[T]) AlignSigns(dst, x, reference mat.Dense[T]) (flipped int, err error) {
	w := &m.work
	defer w.Release(w.Mark())
	if err := m.shaped("stiefel: dst", dense.Of(dst)); err != nil {
		return 0, err
	}
	from, err := m.frame("stiefel: x", dense.Of(x))
	if err != nil {
		return 0, err
	}
	to, err := m.frame("stiefel: reference", dense.Of(reference))
	if err != nil {
		return 0, err
	}
	overlap := w.Matrix(m.p, m.p)
	w.TMul(overlap, from, to)
	return m.flipColumns(dense.Of(dst), from, overlap), nil
}

// flipColumns sets dst to x with the columns negated where the diagonal of signs
// is negative, and returns how many those were. dst may be x.
func (m *Manifold[T]) flipColumns(dst, x, signs *dense.Matrix[T]) (flipped int) {
	factors := m.work.Vector(m.p)
	for j := range factors {
		if factors[j] = 1; signs.At(j, j) < 0 {
			factors[j] = -1
			flipped++
		}
	}
	for i := range m.n {
		row := dst.Row(i)
		for j, value := range x.Row(i) {
			row[j] = factors[j] * value
		}
	}
	return flipped
}
