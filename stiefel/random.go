package stiefel

import (
	"math"
	"math/rand/v2"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// Random sets dst to a frame drawn uniformly, from the given source: the Q
// factor of a Gaussian matrix (Mezzadri, 2007). For n = p it has either orientation.
func (m *Manifold[T]) Random(dst mat.Dense[T], source rand.Source) error {
	defer m.work.Release(m.work.Mark())
	x, err := m.gaussian(dense.Of(dst), source)
	if err != nil {
		return err
	}
	return m.qFactor(dense.Of(dst), x)
}

// RandomTangent sets dst to a tangent at u of length 1 in the metric, with a
// uniformly random direction. On St(1,1) the only tangent is 0.
func (m *Manifold[T]) RandomTangent(dst, u mat.Dense[T], source rand.Source) error {
	defer m.work.Release(m.work.Mark())
	base, err := m.frame("stiefel: u", dense.Of(u))
	if err != nil {
		return err
	}
	x, err := m.gaussian(dense.Of(dst), source)
	if err != nil {
		return err
	}
	s := m.split(base, x)
	tangent := m.split(base, x) // a second pass, as in project
	if m.q == 0 {
		tangent.normal.Zero()
	}
	scale := T(0.5 / math.Sqrt(m.beta))
	tangent.inner.CombineT(scale, s.inner, -scale, s.inner)
	if length := m.length(tangent); length > 0 {
		tangent.scale(1 / length)
	}
	return m.joinFinite(dense.Of(dst), tangent)
}

// gaussian checks dst, and lends a matrix of standard normal entries, made by
// the Box–Muller transform. Unlike a rejection method, that ends for any source.
func (m *Manifold[T]) gaussian(dst *dense.Matrix[T], source rand.Source) (*dense.Matrix[T], error) {
	if err := m.shaped("stiefel: dst", dst); err != nil {
		return nil, err
	}
	if source == nil {
		return nil, fault.New(ErrParameter, "stiefel: source is nil")
	}
	uniform := func() float64 { return (float64(source.Uint64()>>12) + 0.5) * 0x1p-52 }
	x := m.work.Matrix(m.n, m.p)
	for i := 0; i < len(x.Data); i += 2 {
		radius := math.Sqrt(-2 * math.Log(uniform()))
		sin, cos := math.Sincos(2 * math.Pi * uniform())
		if x.Data[i] = T(radius * cos); i+1 < len(x.Data) {
			x.Data[i+1] = T(radius * sin)
		}
	}
	return x, nil
}
