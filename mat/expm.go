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
	result := New[T](a.Rows, a.Cols)
	if vanishes(a.raw()) {
		return result, nil
	}
	// As exp(aᵀ) = exp(a)ᵀ, one kind of triangle serves for both.
	upper, lower := triangles(a.raw())
	flip := lower && !upper
	if flip {
		a = a.Transpose()
	}
	e := exponential[T]{a: a.raw(), triangular: upper || lower}
	bound, err := e.evaluate(result.raw())
	if err != nil {
		return Dense[T]{}, err
	}
	// The bound is often far too high, so it only calls for a trial.
	if !(bound < doubt) && !e.repeatable(result.raw()) {
		return Dense[T]{}, errNoDigit(e.a)
	}
	if flip {
		return result.Transpose(), nil
	}
	return result, nil
}

// An exponential is one evaluation of exp(a).
type exponential[T Float] struct {
	w          dense.Work[T]
	a          *dense.Matrix[T]
	triangular bool // a is upper triangular
}

// doubt is the estimated relative error at which the first digit is uncertain.
const doubt = 1.0 / 32

// evaluate sets x ← exp(a), and returns a bound on its relative error.
func (e *exponential[T]) evaluate(x *dense.Matrix[T]) (bound float64, err error) {
	w, epsilon := &e.w, dense.Epsilon[T]()
	p := pade[T]{w: w, a: e.a, norm: rowNorm(e.a)}
	if p.norm > math.MaxFloat64 {
		return 0, errOverflow[T]("mat: the norm of a")
	}
	defer w.Release(w.Mark())
	s, spare := p.choose(), w.Matrix(x.Rows, x.Cols)
	// Each squaring doubles the error in the eigenvalues, unless they are in plain sight.
	if !e.triangular && math.Ldexp(epsilon, s) > doubt || p.evaluate(x, spare, s) != nil {
		return 0, errNoDigit(e.a)
	}
	bound = float64(x.Rows) * epsilon * e.square(x, spare, s)
	return bound, checkRange("mat: exp(a)", x)
}

func errNoDigit[T Float](a *dense.Matrix[T]) error {
	return fault.New(ErrRange, "mat: a is too large for any digit of exp(a) to be certain: ‖a‖ = ", a.Norm())
}

// square takes x from exp(a/2ˢ) to exp(a). It returns a bound on the growth of
// a relative error in x, which is at most 2‖x‖²/‖x²‖ at each step.
func (e *exponential[T]) square(x, spare *dense.Matrix[T], s int) (growth float64) {
	now, next := x, spare
	e.mend(now, s)
	growth, norm := 1, rowNorm(now)
	for ; s > 0; s-- {
		e.w.Mul(next, now, now)
		now, next = next, now
		e.mend(now, s-1)
		before := norm
		norm = rowNorm(now)
		growth *= 2 * before * (before / norm)
	}
	x.Copy(now)
	return growth
}

// repeatable reports whether exp(a/k)ᵏ comes out near x. For odd k the two share
// no rounding errors, which a matrix far from normal can magnify beyond the
// result. Loose agreement may be chance, so it calls for another k.
func (e *exponential[T]) repeatable(x *dense.Matrix[T]) bool {
	const beyondChance = doubt / 1000
	w, n := &e.w, x.Rows
	part := exponential[T]{a: w.Matrix(n, n), triangular: e.triangular}
	root, power, next := w.Matrix(n, n), w.Matrix(n, n), w.Matrix(n, n)
	for _, k := range []int{3, 5, 7} {
		part.a.Scale(1/T(k), e.a)
		if _, err := part.evaluate(root); err != nil {
			return false
		}
		power.Copy(root)
		for range k - 1 {
			w.Mul(next, power, root)
			power, next = next, power
		}
		power.Add(-1, x)
		gap := power.MaxAbs() / (x.MaxAbs() + smallestNormal[T]())
		if gap <= beyondChance || !(gap <= doubt) {
			return gap <= doubt
		}
	}
	return true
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

// vanishes reports whether all of exp(a) is sure to round to zero. Its norm is
// at most e^μ, for μ the largest sum of a row with magnitudes off the diagonal.
func vanishes[T Float](a *dense.Matrix[T]) bool {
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

// triangles reports whether a is upper triangular, and whether lower.
func triangles[T Float](a *dense.Matrix[T]) (upper, lower bool) {
	upper, lower = true, true
	for i := range a.Rows {
		upper = upper && sumAbs(a.Row(i)[:i]) == 0
		lower = lower && sumAbs(a.Row(i)[i+1:]) == 0
	}
	return upper, lower
}

// rowNorm returns the ∞-norm: the largest sum of magnitudes in a row.
func rowNorm[T Float](a *dense.Matrix[T]) (norm float64) {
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
