package schur

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/householder"
	"github.com/orthoframe/orthoframe/internal/kernel"
)

// hessenberg sets h ← qᵀ·h·q, for an orthogonal q that leaves zeros below the
// first subdiagonal.
func hessenberg[T dense.Float](w *dense.Work[T], h, q *dense.Matrix[T]) {
	defer w.Release(w.Mark())
	n := h.Rows
	vectors, taus := w.Matrix(n-1, n-1), w.Vector(n-1)
	vectors.Zero()
	for k := range n - 1 {
		v := vectors.Row(k)[k:]
		for i := range v {
			v[i] = h.At(k+1+i, k)
			h.Set(k+1+i, k, 0)
		}
		tau, beta := householder.Make(v)
		taus[k] = tau
		h.Set(k+1, k, beta)
		reflectBothSides(w, h.View(0, k+1, n, len(v)), v, tau)
	}
	q.SetIdentity()
	householder.LeftAll(w, q.View(1, 1, n-1, n-1), vectors, taus, true)
}

// reflectBothSides sets a ← diag(I, H)·a·H for H = I − τ·v·vᵀ, with one pass that
// writes: a ← a − τ(y·vᵀ + u·pᵀ), where u = (0, v), y = a·v and p = aᵀu − τ(uᵀy)·v.
func reflectBothSides[T dense.Float](w *dense.Work[T], a *dense.Matrix[T], v []T, tau T) {
	if tau == 0 {
		return
	}
	defer w.Release(w.Mark())
	left, right, top := w.Matrix(2, a.Rows), w.Matrix(2, a.Cols), a.Rows-a.Cols
	y, u, p := left.Row(0), left.Row(1), right.Row(1)
	clear(u[:top])
	copy(u[top:], v)
	copy(right.Row(0), v)
	for i := range y {
		y[i] = kernel.Dot(v, a.Data[i*a.Stride:])
	}
	w.Mul(right.Band(1, 1), right.Band(0, 1), a.Band(top, a.Cols))
	kernel.Combine(p, 1, p, -tau*kernel.Dot(v, y[top:]), v)
	w.TMulAdd(a, -tau, left, right, 1)
}
