package stiefel

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

// Transport sets dst to the parallel transport of the tangent w at u along the
// geodesic t ↦ Exp(u, t·delta), from t = 0 to 1. The result is tangent at
// Exp(u, delta), and inner products are kept.
//
// It is exact (Nguyen and Sommer, arXiv:2408.06054). With F = [U Q] and the
// generator X of [Manifold.Exp], it is
//
//	F·exp(X)·exp(P)(FᵀW)·exp((1 − 2β)A) + (W − FFᵀW)·exp((1 − β)A),
//	P[Y; Z] = [(4β − 1)·skew(YA) + skew(BᵀZ); β(ZA − BY)].
//
// The cost grows with the length of delta. A geodesic that turns through more
// than about 10⁴ radians gives [mat.ErrRange].
func (m *Manifold[T]) Transport(dst, u, delta, w mat.Dense[T]) error {
	defer m.work.Release(m.work.Mark())
	if err := m.shaped("stiefel: dst", dense.Of(dst)); err != nil {
		return err
	}
	velocity, err := m.velocity(dense.Of(u), "stiefel: delta", dense.Of(delta))
	if err != nil {
		return err
	}
	carried, err := m.tangent("stiefel: w", velocity.u, dense.Of(w))
	if err != nil {
		return err
	}
	return m.transport(dense.Of(dst), velocity, carried)
}

// transport is Transport for checked tangents, which may be the same.
func (m *Manifold[T]) transport(dst *dense.Matrix[T], velocity, carried split[T]) error {
	w, p, q := &m.work, m.p, m.q
	defer w.Release(w.Mark())
	f, coordinates, err := m.startFlow(velocity)
	if err != nil {
		return err
	}
	if err := checkAngle[T](m.angle(velocity)); err != nil {
		return err
	}
	basis, within, beyond := f.View(0, p, m.n, q), w.Matrix(p+q, p), w.Clone(carried.normal)
	within.Top().Copy(carried.inner)
	w.TMul(within.Bottom(), basis, beyond)
	w.MulAdd(beyond, -1, basis, within.Bottom(), 1)

	if err := m.precess(within, coordinates); err != nil {
		return err
	}
	m.flow.Carry(w, within, within, 1)
	turn, result := w.Matrix(p, p), w.Matrix(m.n, p)
	if err := m.flow.A.Rotation(mat.Dense[T](*turn), 1-m.pathBeta); err != nil {
		return err
	}
	w.Mul(result, f, within)
	w.MulAdd(result, 1, beyond, turn, 1)
	if _, err := representable[T](result.Norm()); err != nil {
		return err
	}
	dst.Copy(result)
	return nil
}

// precess sets x ← exp(P)·x, by Taylor's series in steps short enough not to cancel.
func (m *Manifold[T]) precess(x, velocity *dense.Matrix[T]) error {
	const (
		stepAngle = 3
		maxSteps  = 1 << 14
		maxTerms  = 60
	)
	w, p, beta := &m.work, m.p, m.pathBeta
	defer w.Release(w.Mark())
	// A bound on P in the metric, where it is skew; ‖B‖₂ ≤ ‖X‖₂.
	a, b := velocity.Top(), velocity.Bottom()
	angle := max(math.Abs(4*beta-1), beta)*reduced.LargestAngle(&m.flow.A) +
		math.Sqrt(beta)*min(b.Norm(), reduced.LargestAngle(&m.flow.X))
	if !(angle <= stepAngle*maxSteps) {
		return fault.New(mat.ErrRange, "stiefel: delta is too long to transport along: it turns through ", angle, " radians")
	}
	steps := int(angle/stepAngle) + 1
	term, next, top := w.Matrix(x.Rows, p), w.Matrix(x.Rows, p), w.Matrix(p, p)
	for range steps {
		term.Copy(x)
		negligible := dense.Epsilon[T]() / 4 * x.Norm()
		for k := 1; k <= maxTerms && term.Norm() > negligible; k++ {
			h := 1 / float64(k*steps)
			y, z := term.Top(), term.Bottom()
			nextY, nextZ := next.Top(), next.Bottom()
			w.MulAdd(top, T(h*(4*beta-1)), y, a, 0)
			w.TMulAdd(top, T(h), b, z, 1)
			nextY.Skew(top)
			w.MulAdd(nextZ, T(h*beta), z, a, 0)
			w.MulAdd(nextZ, T(-h*beta), b, y, 1)
			x.Add(1, next)
			term, next = next, term
		}
	}
	return nil
}
