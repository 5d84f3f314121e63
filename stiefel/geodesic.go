package stiefel

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

// A Geodesic is the curve t ↦ Exp(u, t·delta), factorised so that each point
// costs two products. Set one with [Manifold.Geodesic]. It keeps its own copy of
// what it needs, and reuses that memory when set again, so it must not be copied
// once set. It serves one goroutine at a time.
type Geodesic[T mat.Float] struct {
	// With the planes Z of X and Y of A, the point at t is
	// [U Q]Z · exp(tΘ)·ZᵀEY·exp(tτΦ) · Yᵀ.
	left, core, right *dense.Matrix[T]
	outer, inner      []T // Θ and Φ
	tau, angle        float64
	work              dense.Work[T]
}

// Geodesic sets dst to the geodesic that leaves u with velocity delta.
func (m *Manifold[T]) Geodesic(dst *Geodesic[T], u, delta mat.Dense[T]) error {
	defer m.work.Release(m.work.Mark())
	if dst == nil {
		return fault.New(ErrParameter, "stiefel: dst is nil")
	}
	velocity, err := m.velocity(dense.Of(u), "stiefel: delta", dense.Of(delta))
	if err != nil {
		return err
	}
	f, _, err := m.startFlow(velocity)
	if err != nil {
		return err
	}
	z, y, own := dense.Of(m.flow.X.Planes()), dense.Of(m.flow.A.Planes()), &dst.work
	own.Release(0)
	dst.left, dst.core, dst.right = own.Matrix(m.n, z.Cols), own.Matrix(z.Cols, m.p), own.Matrix(m.p, m.p)
	m.work.Mul(dst.left, f, z)
	m.work.TMul(dst.core, z.Band(0, m.p), y)
	dst.right.Transpose(y)
	dst.outer, dst.inner = append(dst.outer[:0], m.flow.X.Angles()...), append(dst.inner[:0], m.flow.A.Angles()...)
	dst.tau, dst.angle = m.flow.Tau, m.angle(velocity)
	return nil
}

// At sets dst to the point at time t, which may be any finite number.
func (g *Geodesic[T]) At(dst mat.Dense[T], t float64) error {
	w := &g.work
	defer w.Release(w.Mark())
	if g.left == nil {
		return fault.New(ErrParameter, "stiefel: the geodesic has not been set")
	}
	if err := dense.Of(dst).CheckShape("stiefel: dst", g.left.Rows, g.right.Cols); err != nil {
		return err
	}
	if math.IsNaN(t) || math.IsInf(t, 0) {
		return fault.New(mat.ErrNonFinite, "stiefel: t is ", t)
	}
	if err := checkAngle[T](math.Abs(t) * g.angle); err != nil {
		return err
	}
	core, right, point := w.Clone(g.core), w.Clone(g.right), w.Matrix(g.core.Rows, g.core.Cols)
	reduced.TurnRows(core, g.outer, t)
	reduced.TurnRows(right, g.inner, t*g.tau)
	w.Mul(point, core, right)
	w.Mul(dense.Of(dst), g.left, point)
	return nil
}
