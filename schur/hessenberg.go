package schur

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/householder"
)

// hessenberg sets h ← qᵀ·h·q, for an orthogonal q that leaves zeros below the
// first subdiagonal.
func hessenberg[T dense.Float](w *dense.Work[T], h, q dense.Matrix[T]) {
	defer w.Release(w.Mark())
	n := h.Rows
	vectors, taus := w.Matrix(n, n), w.Vector(n)
	for k := 1; k < n-1; k++ {
		v := vectors.Row(k)[k:]
		for i := range v {
			v[i] = h.At(k+i, k-1)
			h.Set(k+i, k-1, 0)
		}
		tau, beta := householder.Make(v)
		taus[k] = tau
		h.Set(k, k-1, beta)
		householder.Left(w, h.View(k, k, n-k, n-k), v, tau)
		householder.Right(h.View(0, k, n, n-k), v, tau)
	}
	q.SetIdentity()
	for k := n - 2; k > 0; k-- {
		householder.Left(w, q.View(k, k, n-k, n-k), vectors.Row(k)[k:], taus[k])
	}
}
