package mat

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
)

// The proofs here rest on ‖exp(a)‖ ≤ e^μ, for μ the logarithmic norm of a that
// belongs to the norm. Each allows for its own rounding.

// logUnderflow returns the logarithm of the size below which a T rounds to zero.
func logUnderflow[T Float]() float64 {
	return math.Log(smallestNormal[T]()) + math.Log(dense.Epsilon[T]()/2)
}

// dominated reports whether μ < limit in the ∞-norm, where it is the largest
// sum of a row with magnitudes off the diagonal.
func dominated[T Float](a *dense.Matrix[T], limit float64) bool {
	margin := 1 + float64(a.Cols)*dense.Epsilon[float64]()
	for i := range a.Rows {
		if row := a.Row(i); !(float64(row[i])+margin*(sumAbs(row[:i])+sumAbs(row[i+1:])) < limit) {
			return false
		}
	}
	return true
}

// vanishes reports whether all of exp(a) is sure to round to zero.
func vanishes[T Float](a *dense.Matrix[T]) bool {
	m, limit := widened(a), logUnderflow[T]()
	// The mean of the eigenvalues must decay, to begin with.
	if !(m.Trace() < limit*float64(m.Rows)) {
		return false
	}
	if decays(m, limit) {
		return true
	}
	d := balance(widened(a))
	rescale(m, d, 1, 0)
	return d.spread() > 0 && decays(m, limit-math.Ln2*float64(d.spread()))
}

// decays reports whether every entry of exp(a) is sure to be below e^limit. It
// tries the ∞-norm, the 1-norm, the 2-norm, and a norm that is fitted to a.
func decays(a *dense.Matrix[float64], limit float64) bool {
	var w dense.Work[float64]
	p := w.Matrix(a.Rows, a.Cols)
	p.Transpose(a)
	if dominated(a, limit) || dominated(p, limit) {
		return true
	}
	p.SetIdentity()
	if contracts(&w, a, p, limit) {
		return true
	}
	const distortion = 20 // the most that contracts takes from the limit, for ‖p‖ up to 1/ε
	return fitNorm(&w, p, shifted(&w, a, limit-distortion)) && contracts(&w, a, p, limit)
}

// shifted lends a positive multiple of a − rate·I, with a Frobenius norm below 1/2.
func shifted(w *dense.Work[float64], a *dense.Matrix[float64], rate float64) *dense.Matrix[float64] {
	c := w.Clone(a)
	c.AddDiagonal(-rate)
	shift(c, -1-magnitude(c))
	return c
}

// contracts is decays in the norm √(xᵀ·p·x), for a symmetric p. There μ < rate if
// cᵀ·p + p·c is negative definite for c = a − rate·I. With p ≻ I/2, passing to the
// 2-norm costs a factor of at most √(2‖p‖).
func contracts(w *dense.Work[float64], a, p *dense.Matrix[float64], limit float64) bool {
	n := a.Rows
	product, q, slack := w.Matrix(n, n), w.Clone(p), w.Matrix(n, n)
	slack.Zero()
	q.AddDiagonal(-0.5)
	if !definite(w, q, slack) {
		return false
	}
	c := shifted(w, a, limit-math.Log(2*rowNorm(p))/2)
	w.Mul(product, p, c)
	q.CombineT(-1, product, -1, product)
	w.Mul(product, magnitudes(w, p), magnitudes(w, c))
	rounding := float64(n+2) * dense.Epsilon[float64]()
	slack.CombineT(rounding, product, rounding, product)
	return definite(w, q, slack)
}

// magnitudes lends |m|.
func magnitudes(w *dense.Work[float64], m *dense.Matrix[float64]) *dense.Matrix[float64] {
	abs := w.Clone(m)
	for i, x := range abs.Data {
		abs.Data[i] = math.Abs(x)
	}
	return abs
}

// definite reports whether each symmetric matrix within slack of q, entry by
// entry, is positive definite. It overwrites q. Errors are taken relative to the
// diagonal, so a fast decay does not hide a slow one.
func definite(w *dense.Work[float64], q, slack *dense.Matrix[float64]) bool {
	const safe = 0x1p-900 // beside a diagonal above this, underflow is less than rounding
	n, roots := q.Rows, w.Vector(q.Rows)
	for i := range roots {
		if !(q.At(i, i) > safe) {
			return false
		}
		roots[i] = math.Sqrt(q.At(i, i))
	}
	for i, root := range roots {
		share := float64(n+2) * float64(n+2) * dense.Epsilon[float64]() // of Cholesky's backward error
		for j, x := range slack.Row(i) {
			share += x / (root * roots[j])
		}
		q.Set(i, i, q.At(i, i)*(1-share))
	}
	return w.Cholesky(q)
}

// fitNorm looks for a p ⪰ I that makes cᵀ·p + p·c negative definite, for ‖c‖ < 1/2.
// If c is stable, the powers of its Cayley transform x = 2(I − c)⁻¹ − I die away, and
// p = Σ (xᵏ)ᵀ·xᵏ gives −(I − c)ᵀ(I − c)/2. Each step doubles the number of terms.
func fitNorm(w *dense.Work[float64], p, c *dense.Matrix[float64]) bool {
	const maxDoublings = 56 // any slower decay is lost in rounding
	n := c.Rows
	x, spare := w.Matrix(n, n), w.Matrix(n, n)
	c.Scale(-0.5, c)
	c.AddDiagonal(0.5)
	if eliminate(w, c, nil, 0, n) != nil {
		return false
	}
	x.SetIdentity()
	substitute(w, x, c, nil)
	x.AddDiagonal(-1)
	p.SetIdentity()
	for range maxDoublings {
		if norm := x.Norm(); !(norm > 1.0/8 && norm < 1/dense.Epsilon[float64]()) {
			return norm < 1
		}
		w.Mul(spare, p, x)
		w.TMul(c, x, spare)
		c.Add(1, p)
		p.Sym(c)
		w.Mul(spare, x, x)
		x, spare = spare, x
	}
	return false
}
