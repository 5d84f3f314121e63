package schur

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/kernel"
)

// A block is the matrix [a b; c d].
type block struct{ a, b, c, d float64 }

// blockAt returns the block on t's diagonal that starts in row i.
func blockAt[T dense.Float](t *dense.Matrix[T], i int) block {
	top, bottom := t.Row(i), t.Row(i+1)
	return block{float64(top[i]), float64(top[i+1]), float64(bottom[i]), float64(bottom[i+1])}
}

// blockSize returns the order, 1 or 2, of the diagonal block of a
// quasi-triangular t that starts in row i.
func blockSize[T dense.Float](t *dense.Matrix[T], i int) int {
	if i+1 < t.Rows && t.At(i+1, i) != 0 {
		return 2
	}
	return 1
}

// standard returns Gᵀ·m·G for the rotation G = [cos −sin; sin cos] that makes it
// upper triangular if its eigenvalues are real, and otherwise gives it equal
// diagonal entries. It needs c ≠ 0.
func (m block) standard() (result block, cos, sin float64) {
	// In units that keep the squares in range, the eigenvalues are d + p ± √(p² + bc).
	unit := max(math.Abs(m.a-m.d), math.Abs(m.b), math.Abs(m.c))
	p, b, c := (m.a-m.d)/unit/2, m.b/unit, m.c/unit
	discriminant := p*p + b*c
	if discriminant >= 0 {
		// The offsets of the eigenvalues from d have the product −bc. The larger
		// one is free of cancellation, and its eigenvector is (far, c).
		far, near := p+math.Copysign(math.Sqrt(discriminant), p), 0.0
		if far != 0 {
			near = -b * c / far
		}
		length := math.Hypot(far, c)
		return block{m.d + far*unit, m.b - m.c, 0, m.d + near*unit}, far / length, c / length
	}
	if p == 0 {
		return block{m.d, m.b, m.c, m.d}, 1, 0
	}
	// The block is a multiple of I plus [0 −k; k 0] plus [p s; s −p]. A rotation
	// keeps the first two and turns (p, s) by twice its angle, here to (0, r).
	s, k := (b+c)/2, (c-b)/2
	r := math.Copysign(math.Hypot(p, s), s)
	tan := -p / (r + s)
	cos = 1 / math.Sqrt(1+tan*tan)
	// Of r ∓ k, the one that cancels is taken from their product.
	if b, c = r-k, r+k; math.Abs(b) > math.Abs(c) {
		c = discriminant / b
	} else {
		b = discriminant / c
	}
	mean := (m.a + m.d) / 2
	return block{mean, b * unit, c * unit, mean}, cos, cos * tan
}

// keepPairs restores b·c < 0 in each 2 × 2 block of t whose b has underflowed,
// by rounding b away from zero.
func keepPairs[T dense.Float](t *dense.Matrix[T]) {
	least := math.SmallestNonzeroFloat64
	if kernel.Single[T]() {
		least = math.SmallestNonzeroFloat32
	}
	for i := range t.Rows - 1 {
		if c := t.At(i+1, i); c != 0 && t.At(i, i+1) == 0 {
			t.Set(i, i+1, T(math.Copysign(least, float64(-c))))
		}
	}
}
