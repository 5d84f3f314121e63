package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// Exp returns the frame that the geodesic from u with velocity delta reaches at
// time 1, in the metric beta. See [Manifold.Exp].
func Exp[T mat.Float](u, delta mat.Dense[T], beta float64) (mat.Dense[T], error) {
	m, dst, err := oneShot("stiefel: u", u, beta)
	if err != nil {
		return dst, err
	}
	return unless(dst, m.Exp(dst, u, delta))
}

// Exp sets dst to the frame that the geodesic from u with velocity delta = UA + QB
// reaches at time 1 (Zimmermann and Hüper, 2022):
//
//	[U Q] · exp([2βA −Bᵀ; B 0]) · E · exp((1 − 2β)A)
//
// A tangent so long that no digit of the result would be right gives [mat.ErrRange].
func (m *Manifold[T]) Exp(dst, u, delta mat.Dense[T]) error {
	defer m.work.Release(m.work.Mark())
	if err := m.shaped("stiefel: dst", dense.Of(dst)); err != nil {
		return err
	}
	velocity, err := m.velocity(dense.Of(u), "stiefel: delta", dense.Of(delta))
	if err != nil {
		return err
	}
	return m.exp(dense.Of(dst), velocity)
}

// exp is Exp for a checked tangent.
func (m *Manifold[T]) exp(dst *dense.Matrix[T], velocity split[T]) error {
	w := &m.work
	defer w.Release(w.Mark())
	if err := checkAngle[T](m.angle(velocity)); err != nil {
		return err
	}
	if m.shortExp(dst, velocity) {
		return nil
	}
	f, point, err := m.startFlow(velocity)
	if err != nil {
		return err
	}
	point.SetIdentity()
	m.flow.Carry(w, point, point, 1)
	w.Mul(dst, f, point)
	return nil
}

// shortExp computes (U·C + QB·F)·exp(τA) by series, and reports whether the
// tangent was short enough for them.
func (m *Manifold[T]) shortExp(dst *dense.Matrix[T], velocity split[T]) bool {
	w, s, accuracy := &m.work, m.series(), dense.Epsilon[T]()
	s.A.Copy(velocity.inner)
	w.Gram(s.G, velocity.normal)
	if !(s.Expand(accuracy) <= 2*accuracy) {
		return false
	}
	rotation, _ := s.Rotation(1, accuracy)
	end := m.blank(velocity.u)
	w.Mul(end.inner, s.Sinc(), rotation)
	w.Mul(end.normal, velocity.normal, end.inner)
	w.Mul(end.inner, s.Cosine(), rotation)
	m.join(dst, end)
	return true
}

// startFlow sets m.flow to the geodesic with the given velocity, and lends its
// basis and the velocity's coordinates.
func (m *Manifold[T]) startFlow(velocity split[T]) (f, coordinates *dense.Matrix[T], err error) {
	if f, coordinates, err = m.basis(velocity); err == nil {
		err = m.flow.Set(&m.work, coordinates, m.pathBeta)
	}
	return f, coordinates, err
}

// angle bounds the rotation angles of a geodesic.
func (m *Manifold[T]) angle(velocity split[T]) float64 {
	return max(1, 4*m.pathBeta-1)*velocity.inner.Norm() + velocity.normal.Norm()
}

// checkAngle refuses angles whose rounding error is a good part of a radian.
func checkAngle[T mat.Float](angle float64) error {
	if !(angle*dense.Epsilon[T]() <= 1.0/64) {
		return fault.New(mat.ErrRange, "stiefel: delta is too long: with angles up to ", angle,
			", no digit of the result would be right")
	}
	return nil
}
