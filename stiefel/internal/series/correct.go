package series

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
)

// correct adds to a and g the changes of A and G that remove the residual R.
// The step inverts the Jacobian
// through second order in A and first order in G, in six products:
//
//	K + S = L·R·L                       K skew and S symmetric
//	δG = −2S − τ·sym(GK)
//	δA = skew(P₁·(K − (β/3)·skew(A·δG))·P₂)
//
// An error here slows the iteration, but cannot change what it converges to.
func (s *Solver[T]) correct(a, g *dense.Matrix[T]) {
	w, r, x, y := s.w, s.residual, s.x, s.y
	l, p1, p2 := s.factors.item[0], s.factors.item[1], s.factors.item[2]
	w.Mul(x, l, r)
	w.Mul(r, x, l)
	x.Skew(r)
	if s.tau != 0 {
		w.MulAdd(r, T(s.tau/2), s.G, x, 1)
	}
	y.CombineT(-1, r, -1, r)
	g.Add(1, y)

	w.MulAdd(x, T(-s.beta/3), s.A, y, 1)
	y.Skew(x)
	w.Mul(x, p1, y)
	w.Mul(y, x, p2)
	x.Skew(y)
	a.Add(1, x)
}

// refresh builds L, P₁ and P₂ from the present powers.
func (s *Solver[T]) refresh() {
	const terms = slotG + 1
	for i := range s.recipe {
		copy(s.weights[i*terms:], s.recipe[i][:])
	}
	s.factors.combine(s.w, 0, len(s.recipe), s.weights, &s.terms, slotI, terms)
}

// recipe returns the leading terms of the factors
//
//	L  ≈ F⁻¹, which moves the residual to the middle of the geodesic,
//	Pᵢ = exp((κ ∓ τ/2)·A)·(I + hA² + gG).
//
// The halves of τ undo the turn of exp(τA). κ² = 1/12 gives the term A·δA·A of
// the derivative of exp without a product of its own.
func recipe[T dense.Float](beta float64) (factors [3][slotG + 1]T) {
	tau, kappa := 1-2*beta, 1/math.Sqrt(12)
	h, g := (beta*beta-0.5)/6, (1-beta)/6
	factors[0] = [...]T{slotI: 1, slotA: T(-beta), slotA2: T(beta * beta / 3), slotAG: T(-beta / 36), slotG: 1.0 / 12}
	for i, c := range [...]float64{kappa - tau/2, kappa + tau/2} {
		factors[1+i] = [...]T{
			slotI: 1, slotA: T(c), slotA2: T(c*c/2 + h), slotA3: T(c*c*c/6 + c*h), slotAG: T(c * g / 2), slotG: T(g),
		}
	}
	return factors
}
