package mat

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/kernel"
)

// maxDegree is 9 because degree 13 reaches only twice as far for one product
// more, as a squaring does, and loses more to cancellation.
const maxDegree = 9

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
	a      dense.Matrix[T]
	norm   float64 // ‖a‖
	degree int
	even   [maxDegree/2 + 1]dense.Matrix[T] // even[k] = a²ᵏ, from k = 1
	spoilt bool                             // one of them has overflowed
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
		if s = size - math.Log2(theta); s <= 0 || k == len(reach) {
			if s = max(s, p.halvingsForRounding()); s <= 0 {
				return 0
			}
		}
	}
	return int(math.Ceil(s))
}

// raise forms a²ᵏ from the lower powers.
func (p *pade[T]) raise(k int, a dense.Matrix[T]) {
	if k == 1 {
		p.w.Mul(p.even[1], a, a)
	} else {
		p.w.Mul(p.even[k], p.even[k/2], p.even[k-k/2])
	}
}

// halvingsForRounding guards against powers that are small only by cancellation.
// It returns how often to halve a for the error's leading term, with |a| in the
// place of a, to be below rounding: c·‖|a|²ᵐ⁺¹‖ ≤ u·‖a‖ at degree m.
func (p *pade[T]) halvingsForRounding() float64 {
	m, n := p.degree, p.a.Rows
	last := coefficients(m)[m]
	excess := math.Log2(last * last / float64(2*m+1) / (dense.Epsilon[T]() / 2))
	if s := excess/float64(2*m) + math.Log2(p.norm); s <= 0 {
		return s
	}
	// The norm of a power of |a| is the largest entry of its product with ones.
	var w dense.Work[float64]
	memory := dense.New[float64](n+2, n)
	absT, x, y := memory.Band(0, n), memory.Band(n, 1), memory.Band(n+1, 1)
	for i := range n {
		x.Data[i] = 1
		for j, entry := range p.a.Row(i) {
			absT.Set(j, i, math.Abs(float64(entry)))
		}
	}
	for range 2*m + 1 {
		w.Mul(y, x, absT)
		largest := y.MaxAbs()
		if largest < smallestNormal[float64]() {
			return 0
		}
		x.Scale(1/largest, y)
		excess += math.Log2(largest)
	}
	return (excess - math.Log2(p.norm)) / float64(2*m)
}

// evaluate sets dst to the approximant at a/2ˢ. With u and v the odd and even
// parts of p, that is I + 2(v − u)⁻¹·u, a form that keeps a small u accurate.
func (p *pade[T]) evaluate(dst dense.Matrix[T], s int) error {
	w, n, b := p.w, p.a.Rows, coefficients(p.degree)
	a, odd, v := w.Clone(p.a), w.Matrix(n, n), w.Matrix(n, n)
	shift(a, -s)
	odd.Zero()
	v.Zero()
	for k := 1; 2*k < p.degree; k++ {
		if p.spoilt {
			p.raise(k, a)
		} else {
			shift(p.even[k], -2*k*s)
		}
		v.Add(T(b[2*k]), p.even[k])
		odd.Add(T(b[2*k+1]), p.even[k])
	}
	v.AddDiagonal(T(b[0]))
	odd.AddDiagonal(T(b[1]))
	w.MulAdd(dst, 2, a, odd, 0)
	v.Add(-0.5, dst)

	pivots := make([]int, n)
	if err := eliminate(w, v, pivots, 0, n); err != nil {
		return err
	}
	substitute(w, dst, v, pivots)
	dst.AddDiagonal(1)
	return nil
}
