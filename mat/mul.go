package mat

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
)

// Mul sets dst ← a·b. The destination may overlap a or b in any way, at the
// cost of a temporary copy. If a sum overflows, the error is [ErrRange].
func Mul[T Float](dst, a, b Dense[T]) error {
	c, x, y := dst.raw(), a.raw(), b.raw()
	if err := x.CheckLayout("mat: a"); err != nil {
		return err
	}
	if err := y.CheckShape("mat: b", a.Cols, b.Cols); err != nil {
		return err
	}
	if err := c.CheckShape("mat: dst", a.Rows, b.Cols); err != nil {
		return err
	}
	var w dense.Work[T]
	// No sum exceeds ‖a‖·‖b‖, so finite squares rule out both bad input and overflow.
	if x.Dot(x)+y.Dot(y) <= math.Ldexp(1, maxExponent[T]()-1) && apart(c, x) && apart(c, y) {
		w.Mul(c, x, y)
		return nil
	}
	if err := x.CheckFinite("mat: a"); err != nil {
		return err
	}
	if err := y.CheckFinite("mat: b"); err != nil {
		return err
	}
	product := dense.New[T](c.Rows, c.Cols)
	w.Mul(product, x, y)
	if err := checkRange("mat: a·b", product); err != nil {
		return err
	}
	c.Copy(product)
	return nil
}

// apart reports whether c and x are known to share no storage: neither starts
// within the other. Safe Go can compare pointers only for equality, so this is a
// search, and it is not tried where a temporary c would be cheaper.
func apart[T Float](c, x *dense.Matrix[T]) bool {
	const worthwhile = 4 // comparisons for the cost of one temporary entry
	p, q := c.Band(0, c.Rows).Data, x.Band(0, x.Rows).Data
	return (len(p)+len(q))/worthwhile <= c.Rows*c.Cols && !holds(p, &q[0]) && !holds(q, &p[0])
}

func holds[T Float](x []T, p *T) bool {
	for ; len(x) > 8; x = x[8:] {
		if p == &x[0] || p == &x[1] || p == &x[2] || p == &x[3] || p == &x[4] || p == &x[5] || p == &x[6] || p == &x[7] {
			return true
		}
	}
	for i := range x {
		if p == &x[i] {
			return true
		}
	}
	return false
}
