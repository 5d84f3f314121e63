package schur

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/internal/householder"
	"github.com/orthoframe/orthoframe/internal/kernel"
)

// patience is the number of sweeps without a deflation that counts as a stall.
// Convergence takes two to four; a lower value would disturb it more often.
const patience = 10

// sweepLimit caps the sweeps for order n, which are usually fewer than 2n.
func sweepLimit(n int) int { return 30 * (n + patience) }

// francis is the double-shift QR iteration on a Hessenberg matrix h whose
// largest entries are near 1. It works on a window, rows and columns lo to hi,
// and leaves what lies above the diagonal blocks meaningless.
type francis[T dense.Float] struct {
	// Z is kept transposed, so that its updates run along rows. Both matrices
	// have a margin of zeros below and to the right, so that rows can be taken in
	// whole vectors and a reflector of order 2 can pose as one of order 3.
	h, zt *dense.Matrix[T]
	lanes int // elements in a vector, a power of two
}

func newFrancis[T dense.Float](w *dense.Work[T], n int) francis[T] {
	// An odd multiple of 8 spreads a column over the sets of the cache.
	stride := (n+8)&^7 | 8
	h, zt := w.Matrix(n+1, stride), w.Matrix(n+1, stride)
	h.Zero()
	zt.Zero()
	h.Rows, h.Cols, zt.Rows, zt.Cols = n, n, n, n
	if kernel.Single[T]() {
		return francis[T]{h, zt, 8}
	}
	return francis[T]{h, zt, 4}
}

func (q *francis[T]) at(i, j int) float64 { return float64(q.h.Data[i*q.h.Stride+j]) }

// iterate splits h into standard blocks of order 1 and 2, from the bottom up.
func (q *francis[T]) iterate(limit int) error {
	eps := dense.Epsilon[T]()
	// An entry below underflow is lost to any product with eps. One below
	// rounding is no larger than the error of the reduction.
	underflow, rounding := 0x1p-1022/eps, eps*q.h.Norm()
	if kernel.Single[T]() {
		underflow = 0x1p-126 / eps
	}
	sweeps, idle := 0, 0
	for hi := q.h.Rows - 1; hi > 0; {
		floor := underflow
		if idle >= patience {
			floor = rounding
		}
		lo := q.split(hi, floor)
		if lo >= hi-1 {
			if lo < hi {
				q.standardize(lo)
			}
			hi, idle = lo-1, 0
			continue
		}
		if sweeps == limit {
			return fault.New(fault.ErrNoConvergence, "schur: ", hi+1, " eigenvalues of a have not converged after ", limit, " sweeps")
		}
		sweeps++
		idle++
		if idle%patience == 0 {
			q.sweep(lo, hi, q.exceptionalShift(hi, sweeps))
		} else {
			q.sweep(lo, hi, q.shift(hi))
		}
	}
	return nil
}

// split returns the first row of the window that ends at hi, and zeroes the
// negligible subdiagonal entry that bounds it. An entry is negligible if it is
// below floor, or below the rounding of its neighbours, a test that spares the
// small eigenvalues of a graded matrix. The subdiagonal neighbours count too,
// as the diagonal of a nearly skew matrix gives no scale.
func (q *francis[T]) split(hi int, floor float64) int {
	eps, below := dense.Epsilon[T](), 0.0
	for k := hi; k > 0; k-- {
		entry := math.Abs(q.at(k, k-1))
		around := math.Abs(q.at(k, k)) + math.Abs(q.at(k-1, k-1)) + below
		if k > 1 {
			around += math.Abs(q.at(k-1, k-2))
		}
		if entry <= floor || entry <= eps*around {
			q.h.Set(k, k-1, 0)
			return k
		}
		below = entry
	}
	return 0
}

// standardize puts the 2 × 2 block that starts in row i in standard form.
func (q *francis[T]) standardize(i int) {
	m, cos, sin := blockAt(q.h, i).standard()
	top, bottom := q.h.Row(i), q.h.Row(i+1)
	top[i], top[i+1], bottom[i], bottom[i+1] = T(m.a), T(m.b), T(m.c), T(m.d)
	kernel.Rotate(q.zt.Row(i), q.zt.Row(i+1), T(cos), T(sin))
}

// shift returns an eigenvalue of the window's last 2 × 2 block. Of two real
// ones it takes that nearer the last entry, which the sweep then uses twice:
// using both would stall between two clusters.
func (q *francis[T]) shift(hi int) complex128 {
	m, _, _ := blockAt(q.h, hi-1).standard()
	return complex(m.d, math.Sqrt(math.Abs(m.b))*math.Sqrt(math.Abs(m.c)))
}

// exceptionalShift breaks the symmetry that stalls the usual shift, as on a
// cyclic permutation. It lies on a circle round the last entry, at an angle of
// so many radians, which therefore never repeats.
func (q *francis[T]) exceptionalShift(hi, angle int) complex128 {
	radius := math.Abs(q.at(hi, hi-1)) + math.Abs(q.at(hi-1, hi-2))
	sin, cos := math.Sincos(float64(angle))
	return complex(q.at(hi, hi)+radius*cos, radius*sin)
}

// firstColumn returns a multiple of the first column of (H − σ)(H − σ̄), for the
// window H that starts at lo. Subtracting σ first keeps it accurate in a cluster.
func (q *francis[T]) firstColumn(lo int, sigma complex128) (x, y, z T) {
	m, im := blockAt(q.h, lo), imag(sigma)
	a, d := m.a-real(sigma), m.d-real(sigma)
	unit := math.Abs(a) + math.Abs(im) + math.Abs(m.c)
	c := m.c / unit
	return T(a*(a/unit) + im*(im/unit) + m.b*c), T(c * (a + d)), T(c * q.at(lo+2, lo+1))
}

// sweep does two QR steps at once, with the shifts σ and σ̄: the first reflector
// raises a bulge below the subdiagonal, and the others chase it off the window.
func (q *francis[T]) sweep(lo, hi int, sigma complex128) {
	h, stride, whole := q.h.Data, q.h.Stride, -q.lanes
	right, width := (hi+q.lanes)&whole, (q.zt.Cols+q.lanes-1)&whole
	var r kernel.Reflector[T]
	x, y, z := q.firstColumn(lo, sigma)
	for k := lo; k < hi; k++ {
		beta := aim(&r, x, y, z)
		row, left := k*stride, k&whole
		r.Apply(h[row+left:], right-left, 1, stride)
		r.Apply(q.zt.Data[row:], width, 1, stride)
		r.Apply(h[lo*stride+k:], min(k+3, hi)-lo+1, stride, 1)
		if k > lo {
			bulge := h[row+k-1:]
			bulge[0], bulge[stride], bulge[2*stride] = beta, 0, 0
		}
		if k+1 < hi {
			// Row hi + 1 is zero in the window's columns.
			bulge := h[row+stride+k:]
			x, y, z = bulge[0], bulge[stride], bulge[2*stride]
		}
	}
}

// aim sets r to the reflector that takes (x, y, z) to (beta, 0, 0). It is on
// the critical path of a sweep, so the usual case is spelt out for order 3.
func aim[T dense.Float](r *kernel.Reflector[T], x, y, z T) (beta T) {
	a, b, c := float64(x), float64(y), float64(z)
	if square := a*a + b*b + c*c; square > 1e-290 {
		norm := math.Copysign(math.Sqrt(square), a)
		head := a + norm
		r.V1, r.V2 = T(b/head), T(c/head)
		r.T0, r.T1, r.T2 = T(head/norm), T(b/norm), T(c/norm)
		return T(-norm)
	}
	v := [3]T{x, y, z}
	tau, beta := householder.Make(v[:])
	r.V1, r.V2 = v[1], v[2]
	r.T0, r.T1, r.T2 = tau, tau*v[1], tau*v[2]
	return beta
}
