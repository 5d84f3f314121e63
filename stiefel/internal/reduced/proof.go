package reduced

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/skew"
)

// A Prover tests sufficient conditions for a geodesic to be the shortest.
// docs/shortest.md gives the proofs. Its zero value is ready.
type Prover[T dense.Float] struct {
	flow Flow[T]
	svd  mat.SVD[T]
}

// Shortest reports whether the geodesic with the given velocity is proven shortest.
func (v *Prover[T]) Shortest(w *dense.Work[T], velocity *dense.Matrix[T], beta float64) bool {
	a, b := velocity.Top(), velocity.Bottom()
	switch {
	case beta >= 0.5 && 2*beta*beta*a.Dot(a)+b.Dot(b) < 0.8*math.Pi*math.Pi: // the injectivity radius
		return true
	case beta >= 1 && v.wirtinger(w, velocity, beta):
		return true
	}
	return v.convex(w, velocity, beta)
}

// halfTurn is π with room for rounding. The conditions hold with equality too,
// and a geodesic that misses one by rounding is shortest to within rounding.
func halfTurn[T dense.Float]() float64 { return math.Pi * (1 + 64*dense.Epsilon[T]()) }

// wirtinger tests ‖[βA; B]‖₂ ≤ π.
func (v *Prover[T]) wirtinger(w *dense.Work[T], velocity *dense.Matrix[T], beta float64) bool {
	defer w.Release(w.Mark())
	scaled := w.Clone(velocity)
	scaled.Top().Scale(T(beta), velocity.Top())
	return v.svd.Factorize(mat.Dense[T](*scaled)) == nil && float64(v.svd.Values()[0]) <= halfTurn[T]()
}

// convex tests the condition that follows from the convexity of ‖log R‖² in R.
// With H(X) = θ·cot θ as a function of X, no rotation of the last q coordinates
// shortens the geodesic if I is the best rotation for the block H(X)₂₂. Below
// β = ½ the first p coordinates must pass too, with H(X)₁₁ + (2β/τ)·H(τA).
func (v *Prover[T]) convex(w *dense.Work[T], velocity *dense.Matrix[T], beta float64) bool {
	defer w.Release(w.Mark())
	m, p := velocity.Rows, velocity.Cols
	if v.flow.Set(w, velocity, beta) != nil || LargestAngle(&v.flow.X) > halfTurn[T]() {
		return false
	}
	if m == p+1 && p > 1 && beta >= 0.5 { // n = p + 1 leaves nothing to rotate
		return true
	}
	tau := v.flow.Tau
	// Near a half turn H is so large that its rounding would decide the test.
	if max(LargestAngle(&v.flow.X), tau*LargestAngle(&v.flow.A)) > math.Pi-0.01 {
		return false
	}
	h := cotangent(w, &v.flow.X, 1)
	if beta < 0.5 {
		h.View(0, 0, p, p).Add(T(2*beta/tau), cotangent(w, &v.flow.A, tau))
		if !v.favoursIdentity(h.View(0, 0, p, p)) {
			return false
		}
	}
	return v.favoursIdentity(h.View(p, p, m-p, m-p))
}

// favoursIdentity reports whether tr h(I − R) ≥ 0 for every rotation R, which
// is so when the two least eigenvalues of h have a sum that is not negative. It
// destroys h. Shifted below zero, those two give the largest singular values.
func (v *Prover[T]) favoursIdentity(h *dense.Matrix[T]) bool {
	shift := T(h.Norm())
	h.AddDiagonal(-shift)
	return h.Rows < 2 || v.svd.Factorize(mat.Dense[T](*h)) == nil && v.svd.Values()[0]+v.svd.Values()[1] <= 2*shift
}

// cotangent lends the symmetric matrix with f's planes and the eigenvalues tθ·cot tθ.
func cotangent[T dense.Float](w *dense.Work[T], f *skew.Form[T], t float64) *dense.Matrix[T] {
	z := dense.Of(f.Planes())
	h, scaled := w.Matrix(z.Rows, z.Rows), w.Matrix(z.Rows, z.Rows)
	scaled.Transpose(z)
	for k, angle := range f.Angles() {
		if x := t * float64(angle); x != 0 {
			scaled.Band(2*k, 2).Scale(T(x/math.Tan(x)), scaled.Band(2*k, 2))
		}
	}
	w.Mul(h, z, scaled)
	scaled.Sym(h)
	return scaled
}

// LargestAngle returns the spectral norm of f's skew matrix.
func LargestAngle[T dense.Float](f *skew.Form[T]) float64 {
	if angles := f.Angles(); len(angles) > 0 {
		return float64(angles[0])
	}
	return 0
}
