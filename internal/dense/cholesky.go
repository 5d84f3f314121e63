package dense

import "math"

// Cholesky factors the leading square of a wide matrix [S C] as S = RᵀR, and
// overwrites the whole with [R R⁻ᵀC]. It reads the upper triangle of S, and
// reports whether S is positive definite; if not, a is left arbitrary.
func (w *Work[T]) Cholesky(a *Matrix[T]) bool {
	for j := range a.Rows {
		rest := a.View(j, j, 1, a.Cols-j)
		w.TMulAdd(rest, -1, a.View(0, j, j, 1), a.View(0, j, j, a.Cols-j), 1)
		pivot := float64(rest.Data[0])
		if !(pivot > 0) {
			return false
		}
		rest.Scale(T(1/math.Sqrt(pivot)), rest)
		clear(a.Row(j)[:j])
	}
	return true
}
