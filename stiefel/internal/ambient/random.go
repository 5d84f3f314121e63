package ambient

import (
	"math"
	"math/rand/v2"

	"github.com/orthoframe/orthoframe/internal/dense"
)

// Gaussian lends a matrix of standard normal entries, made by the Box–Muller
// transform. Unlike a rejection method, that ends for any source.
func (s *Space[T]) Gaussian(source rand.Source) *dense.Matrix[T] {
	uniform := func() float64 { return (float64(source.Uint64()>>12) + 0.5) * 0x1p-52 }
	x := s.Work.Matrix(s.N, s.P)
	for i := 0; i < len(x.Data); i += 2 {
		radius := math.Sqrt(-2 * math.Log(uniform()))
		sin, cos := math.Sincos(2 * math.Pi * uniform())
		if x.Data[i] = T(radius * cos); i+1 < len(x.Data) {
			x.Data[i+1] = T(radius * sin)
		}
	}
	return x
}

// RandomTangent lends a tangent at u of length 1, or 0 if there is no other,
// whose direction is uniform in the metric if it is made of a Gaussian matrix.
func (s *Space[T]) RandomTangent(u, gaussian *dense.Matrix[T]) Split[T] {
	x := s.Project(u, gaussian)
	if s.Q == 0 {
		x.Normal.Zero()
	}
	x.Inner.Scale(T(1/math.Sqrt(s.Beta)), x.Inner)
	if length := s.Length(x); length > 0 {
		x.Scale(1/length, x)
	}
	return x
}
