package dense

import "github.com/orthoframe/orthoframe/internal/kernel"

// Mul sets c ← a·b.
func (w *Work[T]) Mul(c, a, b *Matrix[T]) { w.multiply(c, 1, a, b, 0, plain) }

// TMul sets c ← aᵀ·b, at the speed of Mul.
func (w *Work[T]) TMul(c, a, b *Matrix[T]) { w.multiply(c, 1, a, b, 0, transposeA) }

// MulT sets c ← a·bᵀ, which costs a transposition more than Mul.
func (w *Work[T]) MulT(c, a, b *Matrix[T]) { w.MulTAdd(c, 1, a, b, 0) }

// MulAdd sets c ← alpha·a·b + beta·c. With beta = 0, c is not read.
func (w *Work[T]) MulAdd(c *Matrix[T], alpha T, a, b *Matrix[T], beta T) {
	w.multiply(c, alpha, a, b, beta, plain)
}

// TMulAdd is MulAdd with aᵀ for a.
func (w *Work[T]) TMulAdd(c *Matrix[T], alpha T, a, b *Matrix[T], beta T) {
	w.multiply(c, alpha, a, b, beta, transposeA)
}

// MulTAdd is MulAdd with bᵀ for b.
func (w *Work[T]) MulTAdd(c *Matrix[T], alpha T, a, b *Matrix[T], beta T) {
	defer w.Release(w.Mark())
	bt := w.Matrix(b.Cols, b.Rows)
	bt.Transpose(b)
	w.multiply(c, alpha, a, bt, beta, plain)
}

// Gram sets c ← aᵀ·a.
func (w *Work[T]) Gram(c, a *Matrix[T]) { w.SymMulAdd(c, 1, a, a, 0) }

// SymMulAdd sets c ← alpha·aᵀ·b + beta·c where both terms are known to be symmetric.
func (w *Work[T]) SymMulAdd(c *Matrix[T], alpha T, a, b *Matrix[T], beta T) {
	w.LowerMulAdd(c, alpha, a, b, beta)
	c.Mirror()
}

// LowerMulAdd is SymMulAdd for the panels of c from the diagonal down. Mirror completes c.
func (w *Work[T]) LowerMulAdd(c *Matrix[T], alpha T, a, b *Matrix[T], beta T) {
	if c.Cols <= lowerWidth[T](c.Cols) {
		w.multiply(c, alpha, a, b, beta, transposeA)
	} else {
		w.multiply(c, alpha, a, b, beta, transposeA|lower)
	}
}

// Mirror sets the entries of m that LowerMulAdd leaves out.
func (m *Matrix[T]) Mirror() {
	width := lowerWidth[T](m.Cols)
	for j := width; j < m.Cols; j += width {
		cols := min(width, m.Cols-j)
		m.View(0, j, j, cols).Transpose(m.View(j, 0, cols, j))
	}
}

type form uint8

const (
	plain      form = 0
	transposeA form = 1
	lower      form = 2 // skip the blocks above the diagonal
)

const (
	// blockDepth rows of a panel of B stay in the first-level cache.
	blockDepth = 128
	// blockRows by blockDepth entries of A stay in the second-level cache.
	blockRows = 480
	// Up to directSize entries of B, blocking has nothing to gain.
	directSize = 128 * 128
)

// panelWidth is 192 bytes, a whole number of any kernel's best tiles.
func panelWidth[T Float]() int {
	if kernel.Single[T]() {
		return 48
	}
	return 24
}

// lowerWidth is that of the panels of a symmetric product. Narrow ones waste less beside the diagonal.
func lowerWidth[T Float](order int) int {
	if order <= 4*panelWidth[T]() {
		return panelWidth[T]() / 3 * 2
	}
	return panelWidth[T]()
}

func (w *Work[T]) multiply(c *Matrix[T], alpha T, a, b *Matrix[T], beta T, f form) {
	var p kernel.Product[T]
	p.M, p.N, p.K = c.Rows, c.Cols, b.Rows
	p.A, p.B, p.C = a.Data, b.Data, c.Data
	p.ARow, p.ACol, p.BRow, p.CRow = a.Stride, 1, b.Stride, c.Stride
	p.Alpha, p.Beta = alpha, beta
	if f&transposeA != 0 {
		p.ARow, p.ACol = 1, a.Stride
	}
	switch {
	case p.M == 0 || p.N == 0:
	case p.K == 0 && beta == 0:
		c.Zero()
	case p.K == 0:
		c.Scale(beta, c)
	case p.K*p.N <= directSize && p.M <= blockRows && f&lower == 0:
		p.Run()
	default:
		job := blocked[T]{p, f&lower != 0}
		if w.team != nil && p.M*p.N >= sharedWork/p.K {
			w.team.run(&job, &w.panel)
		} else {
			job.run(0, p.M, 0, p.N, &w.panel)
		}
	}
}

// blocked is a product too large for the caches.
type blocked[T Float] struct {
	kernel.Product[T]
	lower bool
}

// width returns that of the panels.
func (b *blocked[T]) width() int {
	if b.lower {
		return lowerWidth[T](b.N)
	}
	return panelWidth[T]()
}

// run computes rows i0 to i1 and columns j0 to j1 of the product, where j0 is
// a multiple of the panel width. The order of an entry's sum depends on K alone,
// so the bits are the same however the product is divided.
func (b *blocked[T]) run(i0, i1, j0, j1 int, panel *[]T) {
	width, depth := b.width(), evenly(b.K, blockDepth)
	// Packing pays once a panel is used by enough tiles, and its rows lie far apart.
	pack := b.BRow > 10*panelWidth[T]() && b.N > width && i1-i0 > 24
	if pack && *panel == nil {
		*panel = make([]T, blockDepth*panelWidth[T]())
	}
	if !pack && !b.lower {
		width *= directSize / depth / width // the kernel cannot be preempted, so no call is longer than a direct one
	}
	tile := b.Product
	for i, height := i0, evenly(i1-i0, blockRows); i < i1; i += height {
		for k := 0; k < b.K; k += depth {
			tile.K, tile.Beta = min(depth, b.K-k), 1
			if k == 0 {
				tile.Beta = b.Beta
			}
			for j := j0; j < j1; j += width {
				top := i
				if b.lower {
					top = max(i, j)
				}
				if tile.M, tile.N = min(i+height, i1)-top, min(width, j1-j); tile.M <= 0 {
					continue
				}
				tile.A, tile.B, tile.C = b.A[top*b.ARow+k*b.ACol:], b.B[k*b.BRow+j:], b.C[top*b.CRow+j:]
				if pack {
					for r := range tile.K {
						copy((*panel)[r*width:][:tile.N], tile.B[r*b.BRow:])
					}
					tile.B, tile.BRow = *panel, width
				}
				tile.Run()
			}
		}
	}
}

// evenly returns the size of the fewest near-equal parts of n that stay within limit.
func evenly(n, limit int) int {
	parts := (n + limit - 1) / limit
	return (n + parts - 1) / parts
}
