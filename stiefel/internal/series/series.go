// Package series evaluates and inverts the exponential of short tangents with
// nothing but products of p × p matrices.
//
// For a tangent UA + QB let X = [2βA −Bᵀ; B 0], G = BᵀB, and let the moment Mₖ
// be the leading p × p block of Xᵏ. Then
//
//	M₀ = I,   M₁ = 2βA,   Mₖ₊₁ = M₁Mₖ − G·Mₖ₋₁,
//	exp(X)·E = [C; B·F],   C = Σ Mₖ/k!,   F = Σ Mₖ/(k+1)!,
//
// so a geodesic depends on B only through G, and the basis Q is never needed.
// docs/algorithms.md derives the formulas.
package series

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
)

const (
	// maxAngle is the largest rotation angle that the series take on. Their
	// terms grow to about eᶿ/5 before they cancel, which here costs one digit.
	maxAngle = 4
	// maxMoments gives degree 34, which reaches rounding level at maxAngle.
	maxMoments = 17
)

// The slots of Series.terms. Moment k is in slot slotG + k.
const (
	slotI = iota
	slotA
	slotA2
	slotA3
	slotA4
	slotAG // AG + GA
	slotG
)

// Series holds the powers and moments of one tangent. Write A and G, and call Expand.
type Series[T dense.Float] struct {
	A, G *dense.Matrix[T]

	w         *dense.Work[T]
	beta, tau float64
	terms     stack[T]
	stride    stack[T] // GA and M₂
	parts     stack[T] // the pieces of a sum
	blocks    stack[T] // the pieces of a rotation
	weights   []T
	moments   int     // how many Expand computed
	horner    int     // how many blocks the last Rotation had
	angle     float64 // a bound on ‖X‖₂
	twist     float64 // a bound on ‖A‖₂
}

// New returns the series for p columns and the metric beta, which runs its products on w.
func New[T dense.Float](w *dense.Work[T], p int, beta float64) *Series[T] {
	s := &Series[T]{
		w: w, beta: beta, tau: 1 - 2*beta,
		terms: newStack[T](slotG+1+maxMoments, p), stride: newStack[T](2, p), parts: newStack[T](4, p),
		blocks: newStack[T](maxMoments/2, p), weights: make([]T, 3*maxMoments),
	}
	s.A, s.G = s.terms.item[slotA], s.terms.item[slotG]
	s.terms.item[slotI].AddDiagonal(1)
	return s
}

// Expand computes enough moments for sums of the given accuracy. It returns a
// bound on their error, which is +Inf if the tangent is too long for the series.
func (s *Series[T]) Expand(accuracy float64) float64 {
	w, t, m := s.w, s.terms.item, s.terms.item[slotG:]
	a, ga := T(2*s.beta), s.stride.item[0]
	if s.beta*dense.Epsilon[T]() > 1 { // powers of β and of A could leave the range of T
		return math.Inf(1)
	}
	w.Mul(t[slotA2], s.A, s.A)
	w.Mul(t[slotA3], s.A, t[slotA2])
	w.Mul(ga, s.G, s.A)
	t[slotAG].CombineT(1, ga, -1, ga)
	if s.tau != 0 {
		// A's singular values come in pairs, so ‖A⁴‖ ≥ √2·‖A‖₂⁴.
		w.Mul(t[slotA4], t[slotA2], t[slotA2])
		if s.twist = root(t[slotA4].Norm()/math.Sqrt2, 4); !(math.Abs(s.tau)*s.twist <= maxAngle) {
			return math.Inf(1)
		}
	}
	m[1].Scale(a, s.A)
	m[2].Combine(a*a, t[slotA2], -1, s.G)
	m[3].Combine(a*a*a, t[slotA3], -a, t[slotAG])
	s.stride.item[1].Copy(m[2])

	s.angle = math.Inf(1)
	for k := 2; ; k += 2 {
		// For even k, ±Mₖ is a sum of semidefinite terms, one for each plane of X.
		// That of the largest angle has rank 2 and a trace of at least ‖X‖₂ᵏ, so
		// ‖Mₖ‖ ≥ ‖X‖₂ᵏ/√2. For its eigenvector (u, v) has ‖u‖² − ‖v‖² = a/θ, with a the
		// term of A in the Rayleigh quotient, and a < 0 would give (ū, −v̄) a larger
		// quotient. Other planes can lie mostly in the last q coordinates.
		if k&(k-1) == 0 {
			s.angle = min(s.angle, root(math.Sqrt2*m[k].Norm(), k))
		}
		if k >= 8 && !(s.angle <= maxAngle) {
			return math.Inf(1)
		}
		s.moments = k + 1
		if rest := remainder(s.angle, 2*s.moments); rest <= accuracy || s.moments == maxMoments {
			return rest
		}
		s.advance(k)
	}
}

// advance computes the two moments after Mₖ₊₁, for even k. One is symmetric and
// the other skew, so one product gives both, as the parts of their sum:
//
//	Mₖ₊₂ + Mₖ₊₃ = M₂·(Mₖ + Mₖ₊₁) − 2βAG·(Mₖ₋₁ + Mₖ).
func (s *Series[T]) advance(k int) {
	m, both := s.terms.item[slotG:], s.parts.item[2]
	s.w.TMul(both, s.stride.pair[0], s.neighbours(&s.parts, m, k)) // [GA; M₂]ᵀ = [−AG M₂]
	m[k+2].Sym(both)
	m[k+3].Combine(1, both, -1, m[k+2])
}

// neighbours sets the first two items of dst to the sums in that formula, and returns them as one.
func (s *Series[T]) neighbours(dst *stack[T], m []*dense.Matrix[T], k int) *dense.Matrix[T] {
	a := T(2 * s.beta)
	dst.item[0].Combine(a, m[k-1], a, m[k])
	dst.item[1].Combine(1, m[k], 1, m[k+1])
	return dst.pair[0]
}

// Cosine returns C, in storage that the next Cosine or Sinc reuses.
func (s *Series[T]) Cosine() *dense.Matrix[T] { return s.sum(0) }

// Sinc returns F, in storage that the next Cosine or Sinc reuses.
func (s *Series[T]) Sinc() *dense.Matrix[T] { return s.sum(1) }

// sum returns Σ Mₖ/(k + shift)! to twice the degree d of the moments. The upper
// half costs three products, because M_{d+k} = M_d·Mₖ − M_{d−1}·G·Mₖ₋₁.
func (s *Series[T]) sum(shift int) *dense.Matrix[T] {
	d, c := s.moments, inverseFactorial[shift:]
	s.partialSums(&s.parts, &s.terms, shift)
	lagged, total := s.parts.item[2], s.parts.item[3]
	lagged.AddDiagonal(T(c[d+1]))
	total.AddDiagonal(1)
	s.w.Mul(s.parts.item[0], s.G, lagged)
	// d is odd, so [M_{d−1}; M_d]ᵀ = [M_{d−1} −M_d].
	s.w.TMulAdd(total, -1, s.terms.pair[slotG+d-1], s.parts.pair[0], 1)
	return total
}

// partialSums sets items 1 to 3 of dst to the three combinations of moments that sum needs.
func (s *Series[T]) partialSums(dst, terms *stack[T], shift int) {
	d, c := s.moments, inverseFactorial[shift:]
	for k := 1; k <= d; k++ {
		s.weights[k-1], s.weights[d+k-1], s.weights[2*d+k-1] = T(c[d+k]), T(c[d+k+1]), T(c[k])
	}
	s.weights[2*d-1] = 0
	dst.combine(s.w, 1, 3, s.weights, terms, slotG+1, d)
}

// Rotation returns exp(sign·τA), in storage that the next call reuses, and a
// bound on its error. It is Horner's rule in A⁴ (Paterson and Stockmeyer, 1973).
func (s *Series[T]) Rotation(sign, accuracy float64) (*dense.Matrix[T], float64) {
	if s.tau == 0 {
		return s.terms.item[slotI], 0
	}
	angle, count := math.Abs(s.tau)*s.twist, 1
	for remainder(angle, 4*count) > accuracy && count < len(s.blocks.item) {
		count++
	}
	s.horner = count
	fourth := s.cubics(&s.blocks, &s.terms, sign)
	for j := count - 1; j > 0; j-- {
		s.w.MulAdd(s.blocks.item[j-1], fourth, s.terms.item[slotA4], s.blocks.item[j], 1)
	}
	return s.blocks.item[0], remainder(angle, 4*count)
}

// cubics sets the items of dst to the coefficients of that rule, and returns τ⁴.
func (s *Series[T]) cubics(dst, terms *stack[T], sign float64) T {
	count := s.horner
	// Each step of the rule brings its own τ⁴, as higher powers could overflow.
	t := sign * s.tau
	powers := [...]float64{1, t, t * t, t * t * t, t * t * t * t}
	for k := range 4 * count {
		s.weights[k/4*5+k%4], s.weights[k/4*5+4] = T(powers[k%4]*inverseFactorial[k]), 0
	}
	s.weights[5*count-1] = T(powers[4] * inverseFactorial[4*count])
	dst.combine(s.w, 0, count, s.weights, terms, slotI, 5)
	return T(powers[4])
}

// remainder bounds what Taylor's series of exp leaves out beyond the degree.
func remainder(angle float64, degree int) float64 {
	term := 2 * inverseFactorial[degree+1]
	for n := degree + 1; n > 0; n >>= 1 {
		if n&1 == 1 {
			term *= angle
		}
		angle *= angle
	}
	return term
}

// root returns the k-th root of x, for k a power of two.
func root(x float64, k int) float64 {
	for ; k > 1; k /= 2 {
		x = math.Sqrt(x)
	}
	return x
}

var inverseFactorial = func() (c [2*maxMoments + 3]float64) {
	c[0] = 1
	for k := 1; k < len(c); k++ {
		c[k] = c[k-1] / float64(k)
	}
	return c
}()
