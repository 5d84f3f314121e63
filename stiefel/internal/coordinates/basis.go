package coordinates

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/internal/kernel"
	"github.com/orthoframe/orthoframe/stiefel/internal/unitary"
)

// A basis is the orthonormal F = [Z₁ Z₂ …]·T, for an upper triangular T. F is never formed. A block
// Z is an argument itself where that is well conditioned, and then costs one product with M.
type basis[T dense.Float] struct {
	Form[T]
	w      *dense.Work[T]
	blocks []dense.Matrix[T]
	t      *dense.Matrix[T] // of the final size, and 0 beyond the columns in use
	norms  []T              // of the blocks' columns
	used   int
}

// express sets y to the coordinates of x, after extending the basis to span x.
func (b *basis[T]) express(name fault.Subject, y, x *dense.Matrix[T]) error {
	w, room := b.w, b.t.Rows-b.used
	y.Zero()
	if room >= x.Cols {
		return b.extend(name, y, x)
	}
	if room > 0 { // the basis is to span everything
		filler := w.Matrix(x.Rows, room)
		unitary.Scatter(filler, b.used)
		if err := b.extend(name, w.Matrix(y.Rows, room), filler); err != nil {
			return err
		}
	}
	defer w.Release(w.Mark())
	if err := x.CheckFinite(name); err != nil {
		return err
	}
	weighed, err := b.Weigh(w, x)
	if err == nil {
		b.project(y, weighed)
	}
	return err
}

// project sets dst ← Fᴴ·weighed.
func (b *basis[T]) project(dst, weighed *dense.Matrix[T]) {
	w := b.w
	defer w.Release(w.Mark())
	products, row := w.Matrix(b.used, weighed.Cols), 0
	for i := range b.blocks {
		z := &b.blocks[i]
		b.Overlap(w, products.Band(row, z.Cols), z, weighed)
		row += z.Cols
	}
	w.TMul(dst, b.t.View(0, 0, b.used, b.used), products)
}

// combine sets dst ← a·F·y + keep·dst.
func (b *basis[T]) combine(dst *dense.Matrix[T], a T, y *dense.Matrix[T], keep T) {
	w := b.w
	defer w.Release(w.Mark())
	factors, height := w.Matrix(b.used, y.Cols), max(2048/y.Cols, 8*y.Cols)
	w.Mul(factors, b.t.View(0, 0, b.used, b.used), y.Band(0, b.used))
	for top := 0; top < dst.Rows; top += height { // a band stays in the cache
		rows, row, kept := min(height, dst.Rows-top), 0, keep
		for i := range b.blocks {
			z := &b.blocks[i]
			w.MulAdd(dst.Band(top, rows), a, z.Band(top, rows), factors.Band(row, z.Cols), kept)
			row, kept = row+z.Cols, 1
		}
	}
}

// A remainder is what the basis lacks of a matrix x: x = F·y + z·s.
type remainder[T dense.Float] struct {
	y, z, s *dense.Matrix[T]

	along, gram *dense.Matrix[T] // FᴴMz and zᴴMz
	r, inverseT *dense.Matrix[T] // the Cholesky factor R of z's part outside F, and R⁻ᵀ
	both        *dense.Matrix[T] // those two side by side
}

// extend adds a block for x, and adds the coordinates of x to y. If x will not do as it is, a copy
// is orthonormalised by repeated, shifted Cholesky QR (Fukaya and others, 2020). Where x loses
// rank, arbitrary columns fill the block.
func (b *basis[T]) extend(name fault.Subject, y, x *dense.Matrix[T]) error {
	const passes = 24
	w, k := b.w, x.Cols
	both := w.Matrix(k, 2*k)
	rest := remainder[T]{y, w.Matrix(0, 0), w.Matrix(k, k), w.Matrix(b.used, k), w.Matrix(k, k), w.Matrix(0, 0), w.Matrix(0, 0), both}
	*rest.z, *rest.r, *rest.inverseT = *x, *both.View(0, 0, k, k), *both.View(0, k, k, k)
	rest.s.SetIdentity()
	err := b.measure(&rest)
	if err == nil && rest.inRange() && b.adopt(&rest) {
		return nil
	}
	if bad := x.CheckFinite(name); bad != nil {
		return bad
	}
	rest.z = w.Clone(x)
	sizes := w.Vector(k) // of the columns of x
	for pass := 0; pass < passes && err == nil; pass++ {
		if pass > 0 || !rest.inRange() {
			rest.equilibrate(b.Width(), b.used+pass)
			if err = b.measure(&rest); err != nil || rest.gram.Norm()*0 != 0 {
				break
			}
			if b.adopt(&rest) {
				return nil
			}
		}
		for j := 0; j < k && pass == 0; j++ {
			sizes[j] = rest.s.At(j, j) * rest.norm(j)
		}
		err = b.improve(&rest, sizes)
	}
	switch {
	case err != nil:
		return err
	case rest.gram.Norm()*0 != 0:
		return errNonFinite()
	}
	return ErrNotPositive()
}

func (b *basis[T]) measure(rest *remainder[T]) error {
	defer b.w.Release(b.w.Mark())
	weighed, err := b.Weigh(b.w, rest.z)
	if err == nil {
		b.Overlap(b.w, rest.gram, rest.z, weighed)
		b.project(rest.along, weighed)
	}
	return err
}

// adopt makes z a block, if rounding in F would then stay small, and reports whether it did.
func (b *basis[T]) adopt(rest *remainder[T]) bool {
	w, k, used := b.w, rest.z.Cols, b.used
	defer w.Release(w.Mark())
	if !rest.factor(w, 0) {
		return false
	}
	columns, scaled := w.Matrix(used+k, k), w.Matrix(used, k)
	w.MulT(scaled, rest.along, rest.inverseT)
	w.MulAdd(columns.Band(0, used), -1, b.t.View(0, 0, used, used), scaled, 0)
	columns.Band(used, k).Transpose(rest.inverseT)
	growth, limit := 0.0, float64(8*k+512) // of rounding errors in FᴴMF
	if kernel.Single[T]() {
		limit = float64(2*k + 4)
	}
	for i := range used + k {
		if i >= used {
			b.norms[i] = rest.norm(i - used)
		}
		size := float64(b.norms[i]) * columns.Band(i, 1).Norm()
		growth += size * size
	}
	if !(growth <= limit) {
		return false
	}
	b.t.View(0, used, used+k, k).Copy(columns)
	w.MulAdd(rest.y.Band(0, used), 1, rest.along, rest.s, 1)
	w.Mul(rest.y.Band(used, k), rest.r, rest.s)
	b.blocks, b.used = append(b.blocks, *rest.z), used+k
	return true
}

// improve takes from z its part along F, and makes the rest more nearly orthonormal.
func (b *basis[T]) improve(rest *remainder[T], sizes []T) error {
	w, k := b.w, rest.z.Cols
	defer w.Release(w.Mark())
	if rest.dropNoise(b.Width(), sizes) {
		return nil
	}
	for shift := 16 * float64(k) * dense.Epsilon[T](); !rest.factor(w, shift); shift *= 16 {
		if shift > 1e-3 {
			return ErrNotPositive()
		}
	}
	outside := w.Clone(rest.z)
	b.combine(outside, -1, rest.along, 1)
	w.MulT(rest.z, outside, rest.inverseT)
	w.MulAdd(rest.y.Band(0, b.used), 1, rest.along, rest.s, 1)
	w.Mul(rest.s, rest.r, w.Clone(rest.s))
	return nil
}

func (rest *remainder[T]) norm(j int) T { return T(math.Sqrt(float64(rest.gram.At(j, j)))) }

// inRange reports whether the squares in gram are far from overflow and underflow.
func (rest *remainder[T]) inRange() bool {
	for j := range rest.gram.Rows {
		if square := rest.gram.At(j, j); !(square > 1e-20 && square < 1e20) {
			return false
		}
	}
	return true
}

// factor sets r and inverseT, with the diagonal of gram raised by the given share of itself.
func (rest *remainder[T]) factor(w *dense.Work[T], shift float64) bool {
	r := rest.r
	r.Copy(rest.gram)
	w.TMulAdd(r, -1, rest.along, rest.along, 1)
	for j := range r.Rows {
		r.Set(j, j, r.At(j, j)+T(shift)*rest.gram.At(j, j))
	}
	rest.inverseT.SetIdentity()
	positive := w.Cholesky(rest.both)
	for j := range r.Rows {
		clear(r.Row(j)[:j])
	}
	return positive
}

// equilibrate scales each column of z to a largest entry near 1, and replaces one of zeros.
func (rest *remainder[T]) equilibrate(width, seed int) {
	for j := 0; j < rest.z.Cols; j += width {
		column, row := rest.z.View(0, j, rest.z.Rows, width), rest.s.Band(j, width)
		if column.MaxAbs() == 0 {
			unitary.Scatter(column, seed*rest.z.Cols+j)
			row.Zero()
		} else {
			row.Scale(column.Normalize(column), row)
		}
	}
}

// dropNoise sets to 0 the columns of z that add only rounding errors to x, and reports whether there were any.
func (rest *remainder[T]) dropNoise(width int, sizes []T) (dropped bool) {
	for j := 0; j < rest.z.Cols; j += width {
		noise, unused := true, true
		for i, size := range sizes {
			share := math.Abs(float64(rest.s.At(j, i) * rest.norm(j)))
			noise, unused = noise && share <= dense.Epsilon[T]()/4*float64(size), unused && share == 0
		}
		if noise && !unused {
			rest.z.View(0, j, rest.z.Rows, width).Zero()
			dropped = true
		}
	}
	return dropped
}
