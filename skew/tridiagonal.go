package skew

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/internal/householder"
	"github.com/orthoframe/orthoframe/internal/kernel"
	"github.com/orthoframe/orthoframe/mat"
)

// FactorizeSkew computes the form of a skew matrix a, which it does not modify.
// If max |a + aᵀ| is at most 1e-5 of max |a| (1e-3 in float32), a is taken as its
// skew part; beyond that the error is [ErrNotSkew].
//
// It returns [mat.ErrShape] unless a is square, [mat.ErrNonFinite] for a NaN or
// an Inf, and [mat.ErrRange] if twice the largest angle overflows.
func (f *Form[T]) FactorizeSkew(a mat.Dense[T]) error {
	return f.finish(f.factorizeSkew(dense.Of(a)))
}

func (f *Form[T]) factorizeSkew(a *dense.Matrix[T]) error {
	if err := a.CheckSquare("skew: a"); err != nil {
		return err
	}
	w, n := &f.work, a.Rows
	defer w.Release(w.Mark())
	scaled, part := w.Matrix(n, n), w.Matrix(n, n)
	unit := scaled.Normalize(a)
	part.Sym(scaled)
	if defect := 2 * part.MaxAbs(); defect > 0 {
		if ratio := defect / scaled.MaxAbs(); ratio > inputTolerance[T]() {
			return fault.New(ErrNotSkew, "skew: a is not skew: max |a + aᵀ| is ", ratio, " times max |a|")
		}
	}
	part.Skew(scaled)
	if err := f.findPlanes(part); err != nil {
		return err
	}
	for k := range f.angles {
		f.angles[k] *= unit
	}
	// The margin lets Generator round upwards.
	if n > 1 && math.IsInf(float64(T(2*f.angles[0])), 0) {
		return fault.New(mat.ErrRange, "skew: the angles of a overflow: max |a| = ", scaled.MaxAbs()*float64(unit))
	}
	return nil
}

// findPlanes sets zt and angles for an exactly skew a whose largest entries are
// near 1, and destroys a.
//
// A skew tridiagonal matrix maps the even basis vectors to the odd ones and
// back, by a bidiagonal matrix of half the order. Its singular values are the
// angles, and its singular vectors pair into the planes (Ward and Gray, 1978).
func (f *Form[T]) findPlanes(a *dense.Matrix[T]) error {
	w, n, half := &f.work, a.Rows, a.Rows/2
	defer w.Release(w.Mark())
	f.resize(n)
	below, qt := w.Vector(n), w.Matrix(n, n)
	tridiagonalize(w, a, &f.z, below)
	qt.Transpose(&f.z)

	// Entry (i, j) of b is q₂ⱼ₊₁ᵀ·a·q₂ᵢ, which is lower bidiagonal, with a row too
	// many if n is odd. Rotations of the even vectors make it upper bidiagonal,
	// and leave the last of them in the null space if n is odd.
	b := w.Matrix(n-half, half)
	b.Zero()
	for i := range half {
		b.Set(i, i, below[2*i])
		if i+1 < b.Rows {
			b.Set(i+1, i, -below[2*i+1])
		}
	}
	for i := range b.Rows - 1 {
		cos, sin := direction(b.At(i, i), b.At(i+1, i))
		kernel.Rotate(b.Row(i), b.Row(i+1), cos, sin)
		kernel.Rotate(qt.Row(2*i), qt.Row(2*i+2), cos, sin)
		b.Set(i+1, i, 0)
	}
	if n%2 == 1 {
		copy(f.zt.Row(n-1), qt.Row(n-1))
	}
	if half == 0 {
		return nil
	}
	if err := f.svd.Factorize(mat.Dense[T](*b.Band(0, half))); err != nil {
		return err
	}
	copy(f.angles, f.svd.Values())
	w.TMul(alternate(&f.zt, 0, half), dense.Of(f.svd.U()), alternate(qt, 0, half))
	w.TMul(alternate(&f.zt, 1, half), dense.Of(f.svd.V()), alternate(qt, 1, half))
	return nil
}

// direction returns (x, y) scaled to unit length, even if they are subnormal.
func direction[T mat.Float](x, y T) (cos, sin T) {
	if y == 0 {
		return 1, 0
	}
	a, b := float64(x), float64(y)
	unit := max(math.Abs(a), math.Abs(b))
	a, b = a/unit, b/unit
	length := math.Sqrt(a*a + b*b)
	return T(a / length), T(b / length)
}

// tridiagonalize finds an orthogonal q for which qᵀ·a·q is tridiagonal, and sets
// below to its subdiagonal. It destroys the skew matrix a.
func tridiagonalize[T mat.Float](w *dense.Work[T], a, q *dense.Matrix[T], below []T) {
	defer w.Release(w.Mark())
	n := a.Rows
	taus, scratch := w.Vector(n), w.Matrix(3, n)
	for k := 1; k < n; k++ {
		// Row k − 1 is minus the column to be reduced, and then keeps its reflector.
		clear(a.Row(k - 1)[:k])
		v := a.Row(k - 1)[k:]
		tau, beta := householder.Make(v)
		taus[k], below[k-1] = tau, -beta
		if tau == 0 {
			continue
		}
		// As vᵀ·A·v = 0, H·A·H = A + τ(p·vᵀ − v·pᵀ) for pᵀ = vᵀ·A. With the rows
		// p, v and −p, that is one product of the first two with the last two.
		rest, rows := a.View(k, k, n-k, n-k), scratch.View(0, 0, 3, n-k)
		copy(rows.Row(1), v)
		w.Mul(rows.Band(0, 1), rows.Band(1, 1), rest)
		rows.Band(2, 1).Scale(-1, rows.Band(0, 1))
		w.TMulAdd(rest, tau, rows.Band(0, 2), rows.Band(1, 2), 1)
	}
	q.SetIdentity()
	householder.LeftAll(w, q.View(1, 1, n-1, n-1), a.View(0, 1, n-1, n-1), taus[1:], true)
}
