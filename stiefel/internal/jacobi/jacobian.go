// Package jacobi differentiates geodesics, in the coordinates of package reduced.
// In the planes of X, the derivative of exp X just scales 2 × 2 blocks, so a
// product with it costs a few matrix products and no Jacobian need be formed.
package jacobi

import "github.com/orthoframe/orthoframe/stiefel/internal/reduced"

type (
	matrix = reduced.Matrix
	work   = reduced.Work
)

// A Jacobian is the derivative J of a geodesic's end point by its velocity.
//
// Vectors at the end point are carried back to E. A change of velocity is written
// in units that suit the metric: for large β it is βA, not A, that must move by
// less than a radian.
type Jacobian struct {
	w            *work
	m, p         int
	beta, tau    float64
	Unit         float64 // the change of A for a unit step
	outer, inner average // over exp(tX) and over exp(−tτA)
}

// Reserve takes the memory for St(m, p) from w.
func (j *Jacobian) Reserve(w *work, m, p int, beta float64) {
	j.w, j.m, j.p, j.beta, j.tau, j.Unit = w, m, p, beta, 1-2*beta, 1/max(1, beta)
	j.outer.reserve(w, m)
	if j.tau != 0 {
		j.inner.reserve(w, p)
	}
}

// Set makes J the derivative at t times the flow's velocity.
func (j *Jacobian) Set(flow *reduced.Flow[float64], t float64) {
	j.outer.set(&flow.X, t)
	if j.tau != 0 {
		j.inner.set(&flow.A, -j.tau*t)
	}
}

// Advance sets dst ← velocity + size·step. dst may be velocity.
func (j *Jacobian) Advance(dst, velocity, step matrix, size float64) {
	defer j.w.Release(j.w.Mark())
	change, a := j.w.Clone(step), step.Top()
	change.Top().CombineT(j.Unit/2, a, -j.Unit/2, a)
	dst.Combine(1, velocity, size, change)
}

// Weighted lends x with its square top scaled.
func (j *Jacobian) Weighted(x matrix, weight float64) matrix {
	y := j.w.Clone(x)
	y.Top().Scale(weight, x.Top())
	return y
}

// Push sets dst ← J·x.
func (j *Jacobian) Push(dst, x matrix) {
	w := j.w
	defer w.Release(w.Mark())
	j.outer.apply(w, dst, 1, j.Weighted(x, j.beta*j.Unit), 0, false)
	if j.tau != 0 {
		j.inner.apply(w, dst.Top(), j.tau/2*j.Unit, x.Top(), 1, false)
	}
}

// pullBack sets dst ← Jᵀ·y.
func (j *Jacobian) pullBack(dst, y matrix) {
	j.outer.apply(j.w, dst, 1, y, 0, true)
	j.pullBackInner(dst, y.Top())
}

// pullBackInner finishes an adjoint whose outer average is in dst, given the
// input y of the inner one.
func (j *Jacobian) pullBackInner(dst, y matrix) {
	a := dst.Top()
	a.Scale(j.beta*j.Unit, a)
	if j.tau != 0 {
		j.inner.apply(j.w, a, j.tau/2*j.Unit, y, 1, true)
	}
}

// Drift sets dst to the gradient, by the velocity, of tr πᵀ(ωr + rψ), where ω and
// ψ are the turns of exp X and of exp τA.
func (j *Jacobian) Drift(dst, pi, r matrix) {
	defer j.w.Release(j.w.Mark())
	twist := j.w.Matrix(j.p, j.p)
	j.outer.applyAdjointTo(j.w, dst, pi, r)
	j.w.TMul(twist, r, pi)
	j.pullBackInner(dst, twist)
}

// MaxProducts caps one solve.
const MaxProducts = 1000

// Solve sets step to minimise ‖J·step − gap‖² + damping·‖step‖², by conjugate
// gradients on the normal equations (Hestenes and Stiefel, 1952). It reports whether
// the first term came down to the given share of ‖gap‖, squared, in so many products.
func (j *Jacobian) Solve(step, gap matrix, damping, share float64, products int) bool {
	w, m, p := j.w, gap.Rows, gap.Cols
	defer w.Release(w.Mark())
	rest, slope, direction, image := w.Clone(gap), w.Matrix(m, p), w.Matrix(m, p), w.Matrix(m, p)
	step.Zero()
	j.pullBack(slope, rest)
	direction.Copy(slope)
	square, goal := slope.Dot(slope), share*gap.Norm()
	flat := 0.0
	if damping > 0 { // the goal can be out of reach, and then the slope ends it
		flat = square * min(1e-6, 1e-3*share*share)
	}
	for range min(3*m*p, products) {
		if !(square > flat) {
			return false
		}
		j.Push(image, direction)
		size := square / (image.Dot(image) + damping*direction.Dot(direction))
		step.Add(size, direction)
		rest.Add(-size, image)
		if rest.Norm() <= goal {
			return true
		}
		j.pullBack(slope, rest)
		slope.Add(-damping, step)
		last := square
		square = slope.Dot(slope)
		direction.Combine(1, slope, square/last, direction)
	}
	return false
}
