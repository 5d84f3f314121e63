package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/coordinates"
	"github.com/orthoframe/orthoframe/stiefel/internal/frames"
)

// A Geodesic is the curve t ↦ Exp(u, t·delta), factorised so that each point
// costs two products. Set one with [Manifold.Geodesic]. It keeps its own copy of
// what it needs, and reuses that memory when set again, so it must not be copied
// once set. Only one goroutine may use it at a time.
type Geodesic[T mat.Float] struct {
	ray     frames.Ray[T]
	decoder coordinates.Decoder[T]
	busy    lock
}

// Geodesic sets dst to the geodesic that leaves u with velocity delta.
func (m *Manifold[T]) Geodesic(dst *Geodesic[T], u, delta mat.Dense[T]) error {
	if dst == nil {
		return errNil()
	}
	if m.translated() {
		t := m.translate(2)
		defer t.leave()
		err := t.end(t.plain.Geodesic(dst, t.in("stiefel: u", u), t.in("stiefel: delta", delta)))
		if err == nil {
			m.coder.Keep(&dst.decoder)
		}
		return err
	}
	if err := m.hold(); err != nil {
		return err
	}
	defer m.leave()
	velocity, err := m.velocity(u, "stiefel: delta", delta)
	if err != nil {
		return err
	}
	if err := dst.busy.take("Geodesic"); err != nil {
		return err
	}
	defer dst.busy.release()
	if err = m.frames.Ray(&dst.ray, velocity); err == nil {
		dst.decoder.Reset()
	}
	return err
}

// At sets dst to the point at time t, which may be any finite number.
func (g *Geodesic[T]) At(dst mat.Dense[T], t float64) error {
	if err := g.busy.take("Geodesic"); err != nil {
		return err
	}
	defer g.busy.release()
	n, p := g.ray.Shape()
	if n == 0 {
		return errNotSet("geodesic")
	}
	if g.decoder.N > 0 {
		n, p = g.decoder.N, g.decoder.Cols
	}
	if err := dense.Of(dst).CheckShape("stiefel: dst", n, p); err != nil {
		return err
	}
	if err := checkTime(t); err != nil {
		return err
	}
	return g.decoder.Deliver(dense.Of(dst), g.ray.At(g.decoder.Room(dense.Of(dst)), t))
}
