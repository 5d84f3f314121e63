package mat

import (
	"math"
	"slices"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/kernel"
)

// maxDegree is 9 because degree 13 reaches only twice as far for one product
// more, as a squaring does, and loses more to cancellation.
const maxDegree = 9

// maxRadius is that of a disc on which each denominator p(−z) has a positive real part.
const maxRadius = 2.5

// reaches returns, for the degrees 3, 5, …, the size of matrix up to which the
// approximant's backward error is below the rounding of T (Higham, 2005).
func reaches[T Float]() []float64 {
	if kernel.Single[T]() {
		return []float64{0.42587, 1.8801}
	}
	return []float64{0.014955, 0.25393, 0.95041, 2.0978}
}

// coefficients returns those of p in the approximant p(x)/p(−x) of degree m.
func coefficients(m int) (b [maxDegree + 1]float64) {
	b[0] = 1
	for k := 1; k <= m; k++ {
		b[k] = b[k-1] * float64(m-k+1) / float64(k*(2*m-k+1))
	}
	return b
}

// A pade is a diagonal Padé approximant to the exponential of a scaled matrix.
type pade[T Float] struct {
	w      *dense.Work[T]
	a      *dense.Matrix[T]
	norm   float64 // ‖a‖
	floor  float64 // if positive, the least size that a is taken to have
	degree int
	even   [maxDegree/2 + 1]*dense.Matrix[T] // even[k] = a²ᵏ, from k = 1
	spoilt bool                              // one of them has overflowed
}

// choose sets the lowest degree that serves for a, and returns 0; or else the
// highest, and returns the least s for which it serves for a/2ˢ.
func (p *pade[T]) choose() int {
	var logs [len(p.even)]float64 // logs[k] ≥ log₂‖a²ᵏ‖
	logs[1] = 2 * math.Log2(p.norm)
	var s float64
	reach := reaches[T]()
	for i, theta := range reach {
		k := i + 1
		p.degree = 2*k + 1
		p.even[k] = p.w.Matrix(p.a.Rows, p.a.Cols)
		p.raise(k, p.a)
		if norm := rowNorm(p.even[k]); norm <= math.MaxFloat64 {
			logs[k] = min(logs[k], math.Log2(norm))
		} else {
			p.spoilt = true
		}
		for j := k + 1; j < len(logs); j++ {
			logs[j] = min(logs[j-1]+logs[1], logs[j/2]+logs[j-j/2])
		}
		// The backward error is a series in a² that starts at the power 2·degree.
		// Each of its powers is a product of a⁴ and a⁶, and from degree 7 of a⁶ and a⁸.
		size := max(logs[2]/4, logs[3]/6)
		if p.degree >= 7 {
			size = min(size, max(logs[3]/6, logs[4]/8))
		}
		if p.floor > 0 {
			size = max(size, math.Log2(p.floor))
		}
		if s = size - math.Log2(theta); s <= 0 || k == len(reach) {
			if s = max(s, p.halvingsForRounding()); s <= 0 {
				return 0
			}
		}
	}
	return int(math.Ceil(s))
}

// raise forms a²ᵏ from the lower powers.
func (p *pade[T]) raise(k int, a *dense.Matrix[T]) {
	if k == 1 {
		p.w.Mul(p.even[1], a, a)
	} else {
		p.w.Mul(p.even[k], p.even[k/2], p.even[k-k/2])
	}
}

// halvingsForRounding guards against powers that are small only by cancellation.
// It returns how often to halve a for the error's leading term, with |a| in the
// place of a, to be below rounding: c·‖|a|²ᵐ⁺¹‖ ≤ u·‖a‖ at degree m. The same
// norm bounds the spectral radius of |a|, which is brought within maxRadius.
func (p *pade[T]) halvingsForRounding() float64 {
	m := p.degree
	last := coefficients(m)[m]
	excess := math.Log2(last * last / float64(2*m+1) / (dense.Epsilon[T]() / 2))
	if s := excess/float64(2*m) + math.Log2(p.norm); s <= 0 {
		return s
	}
	log := logNormOfAbsPower(p.a, 2*m+1)
	return max((excess+log-math.Log2(p.norm))/float64(2*m), log/float64(2*m+1)-math.Log2(maxRadius))
}

// logNormOfAbsPower returns log₂‖|a|ᵏ‖, to within k/20, for a ≠ 0. That norm is
// the largest entry of the power's product with a vector of ones.
func logNormOfAbsPower[T Float](a *dense.Matrix[T], k int) (log float64) {
	n := a.Rows
	memory := dense.New[float64](n+2, n)
	x, y := memory.Row(n), memory.Row(n+1)
	for i := range n {
		x[i] = 1
		row := memory.Row(i)
		for j, entry := range a.Row(i) {
			row[j] = math.Abs(float64(entry))
		}
	}
	for ; k > 0; k-- {
		for i := range y {
			y[i] = kernel.Dot(memory.Row(i), x)
		}
		growth, settled := slices.Max(y), true
		if growth == 0 {
			return math.Inf(-1)
		}
		for i := range y {
			y[i] /= growth
			settled = settled && math.Abs(y[i]-x[i]) <= x[i]/32
		}
		// Once x keeps its direction, each further step grows it alike.
		if settled {
			return log + float64(k)*math.Log2(growth)
		}
		log += math.Log2(growth)
		x, y = y, x
	}
	return log
}

// evaluate sets dst to the approximant at a/2ˢ, less I. With u and v the odd and
// even parts of p, that is 2(v − u)⁻¹·u, a form that keeps a small u accurate.
// The matrix scaled receives a/2ˢ.
func (p *pade[T]) evaluate(dst, scaled *dense.Matrix[T], s int) error {
	w, n, b := p.w, p.a.Rows, coefficients(p.degree)
	odd, v := w.Matrix(n, n), w.Matrix(n, n)
	scaled.Copy(p.a)
	shift(scaled, -s)
	odd.Zero()
	v.Zero()
	for k := 1; 2*k < p.degree; k++ {
		if p.spoilt {
			p.raise(k, scaled)
		} else {
			shift(p.even[k], -2*k*s)
		}
		v.Add(T(b[2*k]), p.even[k])
		odd.Add(T(b[2*k+1]), p.even[k])
	}
	v.AddDiagonal(T(b[0]))
	odd.AddDiagonal(T(b[1]))
	w.MulAdd(dst, 2, scaled, odd, 0)
	v.Add(-0.5, dst)

	// With |a| of spectral radius below maxRadius, some diagonal similarity gives
	// p(−a) a positive definite symmetric part. Elimination then needs no pivoting,
	// which would fill in zeros and mix rows of very different scales.
	if err := eliminate(w, v, nil, 0, n); err != nil {
		return err
	}
	substitute(w, dst, v, nil)
	return nil
}
