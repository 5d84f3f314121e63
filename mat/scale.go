package mat

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/internal/kernel"
)

// maxExponent returns the least e for which 2^e overflows T.
func maxExponent[T Float]() int {
	if kernel.Single[T]() {
		return 128
	}
	return 1024
}

// smallestNormal returns the least T that has full precision.
func smallestNormal[T Float]() float64 { return math.Ldexp(1, 2-maxExponent[T]()) }

// normalize divides m by the power of two that brings its norm near 1, and
// returns the exponent. Every square that matters is then in range.
func normalize[T Float](m *dense.Matrix[T]) int {
	exponent := magnitude(m)
	shift(m, -exponent)
	return exponent
}

// moderate is normalize for algorithms that square nothing. Scaling down can
// flush small entries to zero, so it goes no further than sums need for headroom.
func moderate[T Float](m *dense.Matrix[T]) int {
	const headroom = 24
	exponent := magnitude(m)
	if exponent > 0 {
		exponent = max(0, exponent-(maxExponent[T]()-headroom))
	}
	shift(m, -exponent)
	return exponent
}

// magnitude returns the binary exponent of m's norm.
func magnitude[T Float](m *dense.Matrix[T]) int {
	_, exponent := math.Frexp(min(m.Norm(), math.MaxFloat64))
	return exponent
}

// shift multiplies m by 2^exponent, which need not be in T's range itself.
func shift[T Float](m *dense.Matrix[T], exponent int) {
	limit := maxExponent[T]() - 2
	for exponent != 0 {
		step := max(-limit, min(exponent, limit))
		m.Scale(T(math.Ldexp(1, step)), m)
		exponent -= step
	}
}

// restore undoes a scaling on a result, and reports if that overflows.
func restore[T Float](name fault.Subject, m *dense.Matrix[T], exponent int) error {
	shift(m, exponent)
	return checkRange(name, m)
}

// checkRange reports an overflow in a result computed from finite input.
func checkRange[T Float](name fault.Subject, m *dense.Matrix[T]) error {
	if m.CheckFinite(name) != nil {
		return errOverflow[T](name)
	}
	return nil
}

func errOverflow[T Float](name fault.Subject) error {
	return fault.New(ErrRange, name, " overflows: an entry reaches 2^", maxExponent[T]())
}

// deliver copies a result that was built aside to dst, unless it has overflowed.
func deliver[T Float](name fault.Subject, dst, result *dense.Matrix[T]) error {
	if err := checkRange(name, result); err != nil {
		return err
	}
	dst.Copy(result)
	return nil
}
