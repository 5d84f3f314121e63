package mat

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
)

// Expm returns the exponential I + a + a²/2! + … of a square matrix.
//
// It squares a Padé approximant of exp(a/2ˢ) s times. The degree and s come from
// the norms of powers of a, so a few large entries do not force needless
// squarings (Al-Mohy and Higham, "A new scaling and squaring algorithm for the
// matrix exponential", SIAM J. Matrix Anal. Appl. 31(3), 2009).
//
// The relative error in norm is about ε·‖a‖ for a normal matrix, where ε is the
// precision of T, and can be larger for others. The error is [ErrRange] if the
// result overflows, or if rounding leaves none of its digits certain.
func Expm[T Float](a Dense[T]) (Dense[T], error) {
	if err := a.raw().CheckSquare("mat: a"); err != nil {
		return Dense[T]{}, err
	}
	n := a.Rows
	result := New[T](n, n)
	if vanishes(a.raw()) {
		return result, nil
	}
	var e exponential[T]
	e.a = e.w.Clone(a.raw())
	// As exp(aᵀ) = exp(a)ᵀ, one kind of triangle serves for both.
	flip := false
	if e.triangular = isUpper(e.a); !e.triangular {
		result.raw().Transpose(e.a)
		if flip = isUpper(result.raw()); flip {
			e.a.Copy(result.raw())
			e.triangular = true
		}
	}
	x, err := e.evaluate()
	if err != nil {
		return Dense[T]{}, err
	}
	if flip {
		result.raw().Transpose(x)
	} else {
		result.raw().Copy(x)
	}
	return result, nil
}

// An exponential is one evaluation of exp(a).
type exponential[T Float] struct {
	w          dense.Work[T]
	a          dense.Matrix[T]
	triangular bool // a is upper triangular
	squarings  int
}

// doubt is the estimated relative error at which the first digit is uncertain.
const doubt = 1.0 / 32

func (e *exponential[T]) evaluate() (dense.Matrix[T], error) {
	w, n, epsilon := &e.w, e.a.Rows, dense.Epsilon[T]()
	p := pade[T]{w: w, a: e.a, norm: rowNorm(e.a)}
	root, x := w.Matrix(n, n), w.Matrix(n, n)
	if p.norm > math.MaxFloat64 {
		return x, errOverflow[T]("mat: the norm of a")
	}
	e.squarings = p.choose()
	// Each squaring doubles the error in the eigenvalues, unless they are in plain sight.
	if !e.triangular && math.Ldexp(epsilon, e.squarings) > doubt {
		return x, errNoDigit(p.norm)
	}
	if err := p.evaluate(root, e.squarings); err != nil {
		return x, errNoDigit(p.norm)
	}
	x.Copy(root)
	growth := e.square(x)
	if err := checkRange("mat: exp(a)", x); err != nil {
		return x, err
	}
	// The bound on the growth is often far too high, so it only calls for a trial.
	if !(growth*epsilon*float64(n) < doubt) && !e.repeatable(x, root) {
		return x, errNoDigit(p.norm)
	}
	return x, nil
}

func errNoDigit(norm float64) error {
	return fault.New(ErrRange, "mat: a is too large for any digit of exp(a) to be certain: ‖a‖ = ", norm)
}

// square takes x from exp(a/2ˢ) to exp(a). It returns a bound on the growth of
// a relative error in x, which is at most 2‖x‖²/‖x²‖ at each step.
func (e *exponential[T]) square(x dense.Matrix[T]) (growth float64) {
	defer e.w.Release(e.w.Mark())
	now, next := x, e.w.Matrix(x.Rows, x.Cols)
	e.mend(now, e.squarings)
	growth, norm := 1, rowNorm(now)
	for s := e.squarings - 1; s >= 0; s-- {
		e.w.Mul(next, now, now)
		now, next = next, now
		e.mend(now, s)
		before := norm
		norm = rowNorm(now)
		growth *= 2 * before * (before / norm)
	}
	x.Copy(now)
	return growth
}

// repeatable reports whether squaring root gives about x again once its last
// bits are changed. Far from normal matrices can magnify them beyond the result.
func (e *exponential[T]) repeatable(x, root dense.Matrix[T]) bool {
	for i, entry := range root.Data {
		// Multiples of the golden ratio, squared, follow no pattern of the matrix.
		_, noise := math.Modf(float64(i+1) * float64(i+1) * math.Phi)
		root.Data[i] += entry * T((4*noise-2)*dense.Epsilon[T]())
	}
	e.square(root)
	root.Add(-1, x)
	return root.MaxAbs() <= doubt*x.MaxAbs()+smallestNormal[T]()
}

// mend gives x ≈ exp(a/2ˢ) its exact diagonal and first superdiagonal if a is
// triangular, so that the squarings cannot magnify errors in them.
func (e *exponential[T]) mend(x dense.Matrix[T], s int) {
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

// vanishes reports whether all of exp(a) is sure to round to zero. Its norm is
// at most e^μ, for μ the largest sum of a row with magnitudes off the diagonal.
func vanishes[T Float](a dense.Matrix[T]) bool {
	floor := math.Log(smallestNormal[T]()) + math.Log(dense.Epsilon[T]()/2)
	for i := range a.Rows {
		// The margin covers the rounding of the sum.
		margin := 1 + float64(a.Cols)*dense.Epsilon[float64]()
		if row := a.Row(i); !(float64(row[i])+margin*(sumAbs(row[:i])+sumAbs(row[i+1:])) < floor) {
			return false
		}
	}
	return true
}

func isUpper[T Float](a dense.Matrix[T]) bool {
	for i := range a.Rows {
		if sumAbs(a.Row(i)[:i]) != 0 {
			return false
		}
	}
	return true
}

// rowNorm returns the ∞-norm: the largest sum of magnitudes in a row.
func rowNorm[T Float](a dense.Matrix[T]) (norm float64) {
	for i := range a.Rows {
		norm = max(norm, sumAbs(a.Row(i)))
	}
	return norm
}

func sumAbs[T Float](x []T) float64 {
	var even, odd float64 // two sums overlap their additions
	for ; len(x) >= 2; x = x[2:] {
		even += math.Abs(float64(x[0]))
		odd += math.Abs(float64(x[1]))
	}
	if len(x) == 1 {
		even += math.Abs(float64(x[0]))
	}
	return even + odd
}
