package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/ambient"
)

// Inner returns the inner product of two tangents at u: tr aᵀ(I − (1 − β)UUᵀ)b.
func (m *Manifold[T]) Inner(u, a, b mat.Dense[T]) (T, error) {
	if m.translated() {
		t := m.translate(3)
		defer t.leave()
		product, err := t.plain.Inner(t.in("stiefel: u", u), t.in("stiefel: a", a), t.in("stiefel: b", b))
		return product / T(m.coder.Width()), t.end(err)
	}
	if err := m.hold(); err != nil {
		return 0, err
	}
	defer m.leave()
	x, y, err := m.velocities(u, "stiefel: a", a, "stiefel: b", b)
	if err != nil {
		return 0, err
	}
	return ambient.Representable[T](m.space.Inner(x, y))
}

// Norm returns the length √(β‖A‖² + ‖B‖²) of the tangent delta = UA + QB at u.
func (m *Manifold[T]) Norm(u, delta mat.Dense[T]) (T, error) {
	if m.translated() {
		t := m.translate(2)
		defer t.leave()
		return t.length(t.plain.Norm(t.in("stiefel: u", u), t.in("stiefel: delta", delta)))
	}
	if err := m.hold(); err != nil {
		return 0, err
	}
	defer m.leave()
	x, err := m.velocity(u, "stiefel: delta", delta)
	if err != nil {
		return 0, err
	}
	return ambient.Representable[T](m.space.Length(x))
}

// Project sets dst to the tangent part of z at u: Z − U·sym(UᵀZ). The
// projection is orthogonal in every metric of the family. For subspaces it is Z − UUᵀZ.
func (m *Manifold[T]) Project(dst, u, z mat.Dense[T]) error {
	if m.translated() {
		t := m.translate(2)
		defer t.leave()
		return t.end(t.plain.Project(t.out("stiefel: dst", dst), t.in("stiefel: u", u), t.in("stiefel: z", z)))
	}
	return m.project(dst, u, "stiefel: z", z, false)
}

// Gradient sets dst to the Riemannian gradient at u of a function whose
// Euclidean gradient is g: U·skew(UᵀG)/β + G − UUᵀG.
func (m *Manifold[T]) Gradient(dst, u, g mat.Dense[T]) error {
	if m.translated() {
		t := m.translate(2)
		defer t.leave()
		return t.end(t.plain.Gradient(t.out("stiefel: dst", dst), t.in("stiefel: u", u), t.gradient("stiefel: g", g)))
	}
	return m.project(dst, u, "stiefel: g", g, true)
}

// project is Project, or Gradient.
func (m *Manifold[T]) project(dst, u mat.Dense[T], name fault.Subject, z mat.Dense[T], gradient bool) error {
	if err := m.enter(dst); err != nil {
		return err
	}
	defer m.leave()
	if err := m.space.Matrix(name, dense.Of(z)); err != nil {
		return err
	}
	base, err := m.frame("stiefel: u", u)
	if err != nil {
		return err
	}
	x := m.space.Project(&base, dense.Of(z))
	if gradient {
		x.Inner.Scale(T(1/m.space.Beta), x.Inner)
	}
	return m.space.Blame(m.space.JoinFinite(dense.Of(dst), x))
}

// Hessian sets dst to the Riemannian Hessian at u, applied to the tangent w, of a function
// whose Euclidean gradient at u is g. The matrix h is the Euclidean Hessian applied to w:
// the derivative of g along w. For subspaces, the function must depend on the span alone.
func (m *Manifold[T]) Hessian(dst, u, g, h, w mat.Dense[T]) error {
	if m.translated() {
		t := m.translate(4)
		defer t.leave()
		return t.end(t.plain.Hessian(t.out("stiefel: dst", dst), t.in("stiefel: u", u), t.gradient("stiefel: g", g), t.gradient("stiefel: h", h), t.in("stiefel: w", w)))
	}
	if err := m.enter(dst); err != nil {
		return err
	}
	defer m.leave()
	s := m.space
	if err := s.Matrix("stiefel: g", dense.Of(g)); err != nil {
		return err
	}
	if err := s.Matrix("stiefel: h", dense.Of(h)); err != nil {
		return err
	}
	along, err := m.velocity(u, "stiefel: w", w)
	if err != nil {
		return err
	}
	return s.Blame(s.JoinFinite(dense.Of(dst), s.Hessian(along, dense.Of(g), dense.Of(h))))
}
