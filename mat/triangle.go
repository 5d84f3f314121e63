package mat

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
)

// triangles reports whether a is upper triangular, and whether lower.
func triangles[T Float](a *dense.Matrix[T]) (upper, lower bool) {
	upper, lower = true, true
	for i := range a.Rows {
		upper = upper && sumAbs(a.Row(i)[:i]) == 0
		lower = lower && sumAbs(a.Row(i)[i+1:]) == 0
	}
	return upper, lower
}

// mend gives x ≈ exp(a/2ˢ) its exact diagonal and first superdiagonal if a is
// triangular, so that the squarings cannot magnify errors in them.
func (e *exponential[T]) mend(x *dense.Matrix[T], s int) {
	if !e.triangular {
		return
	}
	scaled := func(i, j int) float64 { return math.Ldexp(float64(e.a.At(i, j)), -s) }
	for i := range x.Rows {
		q := scaled(i, i)
		x.Set(i, i, T(timesExp(1, q)))
		if i == 0 {
			continue
		}
		// The corner of exp([p t; 0 q]) is t·(e^p − e^q)/(p − q).
		p, t := scaled(i-1, i-1), scaled(i-1, i)
		if gap := math.Abs(p - q); gap != 0 {
			t *= -math.Expm1(-gap) / gap
		}
		x.Set(i-1, i, T(timesExp(t, max(p, q))))
	}
}

// timesExp returns t·eˣ, which may be in range although eˣ is not.
func timesExp(t, x float64) float64 {
	if math.Abs(x) < 700 {
		return t * math.Exp(x)
	}
	half := math.Exp(x / 2)
	return t * half * half
}
