package skew

import (
	"math"
	"slices"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// FactorizeRotation computes the form of the shortest logarithm of a rotation
// r, which it does not modify. The angles are at most π: eigenvalues at −1 pair
// into half turns, and those at +1 into zero angles.
//
// If max |rᵀr − I| is at most 1e-5 (1e-3 in float32), r is taken as its nearest
// rotation; beyond that the error is [ErrNotOrthogonal]. It returns
// [ErrReflection] if the determinant is −1, [mat.ErrShape] unless r is square,
// and [mat.ErrNonFinite] for a NaN or an Inf.
func (f *Form[T]) FactorizeRotation(r mat.Dense[T]) error {
	return f.finish(f.factorizeRotation(dense.Of(r)))
}

func (f *Form[T]) factorizeRotation(r *dense.Matrix[T]) error {
	if err := r.CheckSquare("skew: rotation"); err != nil {
		return err
	}
	w, n := &f.work, r.Rows
	defer w.Release(w.Mark())
	nearest, part := w.Matrix(n, n), w.Matrix(n, n)
	if err := polish(w, nearest, r); err != nil {
		return err
	}
	// The eigenvalues of the symmetric part are the cosines, so this norm bounds
	// 1 − cos θ: for every angle, and for an eigenvalue at −1.
	part.Sym(nearest)
	part.AddDiagonal(-1)
	if part.Norm() <= 0.5 {
		part.Skew(nearest)
		return f.fromSines(part)
	}
	if err := f.schur.Factorize(mat.Dense[T](*nearest)); err != nil {
		return err
	}
	return f.fromSchur(dense.Of(f.schur.T()), dense.Of(f.schur.Z()))
}

// polish sets dst to the orthogonal matrix nearest to r, which is r·(rᵀr)^(−1/2).
func polish[T mat.Float](w *dense.Work[T], dst, r *dense.Matrix[T]) error {
	defer w.Release(w.Mark())
	e, factor := w.Matrix(r.Rows, r.Rows), w.Matrix(r.Rows, r.Rows)
	w.Gram(e, r)
	e.AddDiagonal(-1)
	defect := e.MaxAbs()
	if math.IsNaN(defect) { // sums that overflowed with both signs
		defect = math.Inf(1)
	}
	switch {
	case defect <= 4*dense.Epsilon[T](): // the polish would leave as much
		dst.Copy(r)
	case defect <= inputTolerance[T]() && w.InverseSqrt(factor, e):
		w.Mul(dst, r, factor)
	default:
		return fault.New(ErrNotOrthogonal, "skew: rotation is not orthogonal: max |rᵀr − I| = ", defect)
	}
	return nil
}

// fromSines sets the form from the skew part of a rotation whose angles are all
// below π/3. That part has the same planes, and the sines for angles. Its
// errors are relative to the angles, where those of the Schur form are
// relative to 1 and would swamp a tiny turn.
func (f *Form[T]) fromSines(part *dense.Matrix[T]) error {
	unit := float64(part.Normalize(part))
	if err := f.findPlanes(part); err != nil {
		return err
	}
	for k, sin := range f.angles {
		f.angles[k] = T(math.Asin(float64(sin) * unit))
		if k > 0 { // rounding in Asin must not upset the order
			f.angles[k] = min(f.angles[k], f.angles[k-1])
		}
	}
	return nil
}

// A turn takes one Schur vector towards another.
type turn struct {
	from, to int
	angle    float64
}

// fromSchur sets the form from the Schur form of an orthogonal matrix, in which
// t is block diagonal to rounding, with blocks ±1 and [cos −sin; sin cos].
func (f *Form[T]) fromSchur(t, z *dense.Matrix[T]) error {
	const none = -1
	n := t.Rows
	f.turns = slices.Grow(f.turns[:0], n/2)
	fixed, flipped := none, none // vectors at +1 and −1 that wait for a partner
	pair := func(waiting, i int, angle float64) int {
		if waiting == none {
			return i
		}
		at := len(f.turns)
		for f.turns = f.turns[:at+1]; at > 0 && f.turns[at-1].angle < angle; at-- { // the largest angle comes first
			f.turns[at] = f.turns[at-1]
		}
		f.turns[at] = turn{waiting, i, angle}
		return none
	}
	for i := 0; i < n; i++ {
		switch cos := float64(t.At(i, i)); {
		case i+1 < n && t.At(i+1, i) != 0:
			if sin := float64(t.At(i+1, i)-t.At(i, i+1)) / 2; sin > 0 {
				pair(i, i+1, math.Atan2(sin, cos))
			} else {
				pair(i+1, i, math.Atan2(math.Abs(sin), cos))
			}
			i++
		case cos > 0:
			fixed = pair(fixed, i, 0)
		default:
			flipped = pair(flipped, i, math.Pi)
		}
	}
	if flipped != none {
		return fault.New(ErrReflection, "skew: rotation has determinant −1: a reflection has no real logarithm")
	}

	f.resize(n)
	vectors := f.z // free until finish sets it
	vectors.Transpose(z)
	for k, turn := range f.turns {
		f.angles[k] = T(turn.angle)
		copy(f.zt.Row(2*k), vectors.Row(turn.from))
		copy(f.zt.Row(2*k+1), vectors.Row(turn.to))
	}
	if fixed != none {
		copy(f.zt.Row(n-1), vectors.Row(fixed))
	}
	return nil
}
