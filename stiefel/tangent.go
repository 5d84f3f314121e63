package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// Inner returns the inner product of two tangents at u: tr aᵀ(I − (1 − β)UUᵀ)b.
func (m *Manifold[T]) Inner(u, a, b mat.Dense[T]) (T, error) {
	defer m.work.Release(m.work.Mark())
	x, err := m.velocity(dense.Of(u), "stiefel: a", dense.Of(a))
	if err != nil {
		return 0, err
	}
	y, err := m.tangent("stiefel: b", x.u, dense.Of(b))
	if err != nil {
		return 0, err
	}
	return representable[T](m.inner(x, y))
}

func (m *Manifold[T]) inner(x, y split[T]) float64 {
	return m.beta*x.inner.Dot(y.inner) + x.normal.Dot(y.normal)
}

// Norm returns the length √(β‖A‖² + ‖B‖²) of the tangent delta = UA + QB at u.
func (m *Manifold[T]) Norm(u, delta mat.Dense[T]) (T, error) {
	defer m.work.Release(m.work.Mark())
	x, err := m.velocity(dense.Of(u), "stiefel: delta", dense.Of(delta))
	if err != nil {
		return 0, err
	}
	return representable[T](m.length(x))
}

// Project sets dst to the tangent part of z at u: Z − U·sym(UᵀZ). The
// projection is orthogonal in every metric of the family.
func (m *Manifold[T]) Project(dst, u, z mat.Dense[T]) error {
	return m.project(dense.Of(dst), dense.Of(u), "stiefel: z", dense.Of(z), 1)
}

// Gradient sets dst to the Riemannian gradient at u of a function whose
// Euclidean gradient is g: U·skew(UᵀG)/β + G − UUᵀG.
func (m *Manifold[T]) Gradient(dst, u, g mat.Dense[T]) error {
	return m.project(dense.Of(dst), dense.Of(u), "stiefel: g", dense.Of(g), 1/m.beta)
}

// project is Project with the part within the span of u scaled.
func (m *Manifold[T]) project(dst, u *dense.Matrix[T], name string, z *dense.Matrix[T], scale float64) error {
	w := &m.work
	defer w.Release(w.Mark())
	if err := m.shaped("stiefel: dst", dst); err != nil {
		return err
	}
	if err := m.matrix(name, z); err != nil {
		return err
	}
	base, err := m.frame("stiefel: u", u)
	if err != nil {
		return err
	}
	s := m.split(base, w.Clone(z))
	// Near an optimum nearly all of a gradient cancels. A second pass makes
	// what is left tangent relative to its own size, not just to that of z.
	again := m.split(base, s.normal)
	again.inner.CombineT(T(scale/2), s.inner, T(-scale/2), s.inner)
	return m.joinFinite(dst, again)
}

// joinFinite is join for a result that can overflow.
func (m *Manifold[T]) joinFinite(dst *dense.Matrix[T], s split[T]) error {
	if _, err := representable[T](s.inner.Norm() + s.normal.Norm()); err != nil {
		return err
	}
	m.join(dst, s)
	return nil
}

// representable returns x as a T, or an error if it has overflowed.
func representable[T mat.Float](x float64) (T, error) {
	if y := T(x); y-y == 0 {
		return y, nil
	}
	return 0, fault.New(mat.ErrRange, "stiefel: the result overflows")
}
