package mat

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
)

// Expm returns the exponential I + a + a²/2! + … of a square matrix.
//
// It uses scaling and squaring: a Padé approximant of exp(a/2ˢ) is squared s
// times. The degree and s come from the norms of powers of a, so a few large
// entries do not force needless squarings (Al-Mohy and Higham, "A new scaling and
// squaring algorithm for the matrix exponential", SIAM J. Matrix Anal. Appl.
// 31(3), 2009).
//
// A badly scaled matrix, one that a diagonal similarity makes much smaller, is
// balanced and evaluated in float64, so that its scaling costs no accuracy.
//
// The relative error in norm is about ε·‖a‖ for a normal matrix, where ε is the
// precision of T, and can be larger for others. The error is [ErrRange] if the
// result overflows, or if rounding leaves none of its digits certain. The
// exception is a matrix whose logarithmic norm proves that every entry of the
// result underflows: the result is then zero, however large a is.
func Expm[T Float](a Dense[T]) (Dense[T], error) {
	if err := a.raw().CheckSquare("mat: a"); err != nil {
		return Dense[T]{}, err
	}
	result := New[T](a.Rows, a.Cols)
	if dominated(a.raw(), logUnderflow[T]()) {
		return result, nil
	}
	// As exp(aᵀ) = exp(a)ᵀ, one kind of triangle serves for both.
	upper, lower := triangles(a.raw())
	flip := lower && !upper
	if flip {
		a = a.Transpose()
	}
	e := exponential[T]{a: a.raw(), triangular: upper || lower}
	if err := e.solve(result.raw()); err != nil {
		if !vanishes(e.a) {
			return Dense[T]{}, err
		}
		result.raw().Zero()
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
	norm       float64 // ‖a‖
	triangular bool    // a is upper triangular
	scales     scaling // if not nil, it balances a
}

// solve sets x ← exp(a), by way of balancing if that helps.
func (e *exponential[T]) solve(x *dense.Matrix[T]) error {
	var least float64
	least, e.norm = rowSums(e.a)
	scales := helpfulScaling(e.a, least, e.norm)
	if scales == nil {
		return e.verify(x)
	}
	wide := exponential[float64]{a: widened(e.a), triangular: e.triangular, scales: scales}
	result := dense.New[float64](x.Rows, x.Cols)
	if err := wide.verify(result); err != nil {
		return err
	}
	dense.Convert(x, result)
	return checkRange("mat: exp(a)", x)
}

// verify sets x ← exp(a), and refuses it if its first digit is in doubt.
func (e *exponential[T]) verify(x *dense.Matrix[T]) error {
	bound, err := e.evaluate(x)
	// The bound is often far too high, so it only calls for a trial.
	if err == nil && !(bound < doubt) && !e.repeatable(x) {
		return errNoDigit(e.a)
	}
	return err
}

// doubt is the estimated relative error at which the first digit is uncertain.
const doubt = 1.0 / 32

// evaluate sets x ← exp(a), and returns a bound on its relative error.
func (e *exponential[T]) evaluate(x *dense.Matrix[T]) (bound float64, err error) {
	if e.scales != nil {
		return e.evaluateBalanced(x)
	}
	w := &e.w
	defer w.Release(w.Mark())
	spare := w.Matrix(x.Rows, x.Cols)
	s, err := e.approximate(x, spare, &pade[T]{w: w, a: e.a, norm: e.norm})
	if err != nil {
		return 0, err
	}
	x.AddDiagonal(1)
	bound = float64(x.Rows) * dense.Epsilon[T]() * e.square(x, spare, s)
	return bound, checkRange("mat: exp(a)", x)
}

// approximate chooses s and sets x ← exp(p.a/2ˢ) − I.
func (e *exponential[T]) approximate(x, spare *dense.Matrix[T], p *pade[T]) (s int, err error) {
	if p.norm > math.MaxFloat64 {
		return 0, errOverflow[T]("mat: the norm of a")
	}
	s = p.choose()
	// Each squaring doubles the error in the eigenvalues, unless they are in plain sight.
	if !e.triangular && math.Ldexp(dense.Epsilon[T](), s) > doubt || p.evaluate(x, spare, s) != nil {
		return 0, errNoDigit(e.a)
	}
	return s, nil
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
	part := exponential[T]{a: w.Matrix(n, n), triangular: e.triangular, scales: e.scales}
	root, power, next := w.Matrix(n, n), w.Matrix(n, n), w.Matrix(n, n)
	for _, k := range []int{3, 5, 7} {
		part.a.Scale(1/T(k), e.a)
		part.norm = rowNorm(part.a)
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
