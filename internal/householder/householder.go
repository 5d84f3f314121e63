// Package householder builds and applies the reflectors H = I − tau·v·vᵀ on
// which the orthogonal factorisations rest. Like package dense, it trusts its
// callers.
package householder

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/kernel"
)

// Make overwrites x with the vector v of the reflector that takes x to
// (beta, 0, …, 0). Then v[0] = 1, and no entry of v is larger.
//
// If x has that form already, tau = 0 and H is the identity. Otherwise tau is
// in [1, 2] and det H = −1. H is orthogonal to rounding for every finite x,
// subnormal ones included; beta overflows only if ‖x‖ does.
func Make[T dense.Float](x []T) (tau, beta T) {
	head, tail := float64(x[0]), x[1:]
	x[0] = 1
	square, exponent := float64(kernel.Dot(tail, tail)), 0
	// Between these bounds no square that matters has left the range of float32.
	if !(square > 1e-25 && square+head*head < 1e37) {
		largest := dense.Shape(tail, 1, len(tail)).MaxAbs()
		if largest == 0 {
			return 0, T(head)
		}
		_, exponent = math.Frexp(max(largest, math.Abs(head)))
		head = math.Ldexp(head, -exponent)
		for i, t := range tail {
			tail[i] = T(math.Ldexp(float64(t), -exponent))
		}
		square = float64(kernel.Dot(tail, tail))
	}
	// With the sign of the head, the sum below cannot cancel.
	norm := math.Copysign(math.Sqrt(head*head+square), head)
	kernel.Combine(tail, T(1/(head+norm)), tail, 0, tail)
	tau = T(1 + head/norm)
	if exponent != 0 {
		norm = math.Ldexp(norm, exponent)
	}
	return tau, T(-norm)
}

// Left sets a ← H·a, where v has a.Rows entries and lies outside a.
func Left[T dense.Float](w *dense.Work[T], a *dense.Matrix[T], v []T, tau T) {
	if tau == 0 {
		return
	}
	defer w.Release(w.Mark())
	row, sums := dense.Shape(v, 1, a.Rows), w.Matrix(1, a.Cols)
	w.Mul(sums, row, a)
	w.TMulAdd(a, -tau, row, sums, 1)
}

// Right sets a ← a·H, where v has a.Cols entries and lies outside a.
func Right[T dense.Float](a *dense.Matrix[T], v []T, tau T) {
	if tau == 0 {
		return
	}
	for i := range a.Rows {
		row := a.Row(i)
		kernel.Combine(row, 1, row, -tau*kernel.Dot(row, v), v)
	}
}
