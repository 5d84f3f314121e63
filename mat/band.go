package mat

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/internal/kernel"
)

// sweepsPerValue caps the QR iterations, which average about two sweeps a value.
const sweepsPerValue = 30

// A band is a symmetric tridiagonal or an upper bidiagonal matrix, of norm
// near 1, on its way to diagonal form. Entry e[i] links d[i] to d[i+1].
type band[T Float] struct {
	d, e []T
	tiny float64 // an entry this small is within the rounding of the largest
}

func newBand[T Float](d, e []T) band[T] {
	largest := max(asRow(d).MaxAbs(), asRow(e).MaxAbs())
	return band[T]{d, e, largest * dense.Epsilon[T]() * 2}
}

func (b *band[T]) negligible(x T) bool { return math.Abs(float64(x)) <= b.tiny }

// diagonalize calls sweep on the last block d[lo..hi] that no negligible link
// splits, until every link is negligible.
func (b *band[T]) diagonalize(w *dense.Work[T], sweep func(lo, hi int)) error {
	limit := sweepsPerValue * len(b.d)
	hi := len(b.d) - 1
	for range limit {
		if err := w.Interrupted(); err != nil {
			return err
		}
		for hi > 0 && b.negligible(b.e[hi-1]) {
			hi--
		}
		if hi == 0 {
			return nil
		}
		lo := hi - 1
		for lo > 0 && !b.negligible(b.e[lo-1]) {
			lo--
		}
		sweep(lo, hi)
	}
	return fault.New(ErrNoConvergence, "mat: ", hi+1, " values of a are not found after ", limit, " sweeps")
}

// sort orders d so that direction·d ascends, and the rows of each matrix with it.
func (b *band[T]) sort(direction T, vectors ...*dense.Matrix[T]) {
	d := b.d
	for i := range d {
		least := i
		for j := i + 1; j < len(d); j++ {
			if direction*d[j] < direction*d[least] {
				least = j
			}
		}
		d[i], d[least] = d[least], d[i]
		for _, m := range vectors {
			swapRows(m, i, least)
		}
	}
}

// givens returns the rotation with c·x + s·y = r and c·y − s·x = 0. Next to a
// band's norm, a pair whose squares underflow is as good as zero.
func givens(x, y float64) (c, s, r float64) {
	square := x*x + y*y
	if square < 1e-290 {
		return 1, 0, x
	}
	r = math.Sqrt(square)
	return x / r, y / r, r
}

// rotateRows applies a rotation to rows i and j. It first mends the length of
// (c, s): in a cluster of values near 1, the square root in givens rounds the
// same way every time, and the rows would drift from orthonormal.
func rotateRows[T Float](m *dense.Matrix[T], i, j int, c, s float64) {
	short := (1 - c*c - s*s) / 2
	kernel.Rotate(m.Row(i), m.Row(j), T(c+short*c), T(s+short*s))
}

// wilkinson returns the eigenvalue of [a b; b c] nearer to c, for b ≠ 0.
func wilkinson(a, b, c float64) float64 {
	half := (a - c) / 2
	return c - b*b/(half+math.Copysign(math.Sqrt(half*half+b*b), half))
}

func asRow[T Float](x []T) *dense.Matrix[T] { return dense.Shape(x, 1, len(x)) }
