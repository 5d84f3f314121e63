package mat

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
)

// Mul sets dst ← a·b. The destination may overlap a or b in any way, at the
// cost of a temporary copy. If a sum overflows, the error is [ErrRange].
func Mul[T Float](dst, a, b Dense[T]) error { return multiply(dst.raw(), a.raw(), b.raw(), false) }

// TMul sets dst ← aᵀ·b, the inner products of a's columns with b's, without
// forming aᵀ. Otherwise it behaves like [Mul]. For a·bᵀ, give b.Transpose() to
// Mul.
func TMul[T Float](dst, a, b Dense[T]) error { return multiply(dst.raw(), a.raw(), b.raw(), true) }

func multiply[T Float](dst, a, b *dense.Matrix[T], transposed bool) error {
	name, rows, depth := fault.Subject("mat: a·b"), a.Rows, a.Cols
	if transposed {
		name, rows, depth = "mat: aᵀ·b", a.Cols, a.Rows
	}
	if err := a.CheckLayout("mat: a"); err != nil {
		return err
	}
	if err := b.CheckShape("mat: b", depth, b.Cols); err != nil {
		return err
	}
	if err := dst.CheckShape("mat: dst", rows, b.Cols); err != nil {
		return err
	}
	product := func(c *dense.Matrix[T]) {
		var w dense.Work[T]
		if transposed {
			w.TMul(c, a, b)
		} else {
			w.Mul(c, a, b)
		}
	}
	// No sum exceeds ‖a‖·‖b‖, so finite squares rule out both bad input and overflow.
	if a.Dot(a)+b.Dot(b) <= math.Ldexp(1, maxExponent[T]()-1) && apart(dst, a) && apart(dst, b) {
		product(dst)
		return nil
	}
	if err := a.CheckFinite("mat: a"); err != nil {
		return err
	}
	if err := b.CheckFinite("mat: b"); err != nil {
		return err
	}
	result := dense.New[T](dst.Rows, dst.Cols)
	product(result)
	return deliver(name, dst, result)
}
