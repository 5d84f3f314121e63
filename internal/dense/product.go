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
func (w *Work[T]) Gram(c, a *Matrix[T]) { w.GramAdd(c, a, 0) }

// GramAdd sets c ← aᵀ·a + beta·c for a symmetric c.
func (w *Work[T]) GramAdd(c, a *Matrix[T], beta T) { w.SymMulAdd(c, 1, a, a, beta) }

// SymMulAdd sets c ← alpha·aᵀ·b + beta·c where both terms are known to be
// symmetric. Only the blocks on and above the diagonal are computed.
func (w *Work[T]) SymMulAdd(c *Matrix[T], alpha T, a, b *Matrix[T], beta T) {
	width := panelWidth[T]()
	if c.Cols <= width {
		w.multiply(c, alpha, a, b, beta, transposeA)
		return
	}
	w.multiply(c, alpha, a, b, beta, transposeA|upper)
	for j := width; j < c.Cols; j += width {
		cols := min(width, c.Cols-j)
		c.View(j, 0, cols, j).Transpose(c.View(0, j, j, cols))
	}
}

type form uint8

const (
	plain      form = 0
	transposeA form = 1
	upper      form = 2 // skip the blocks below the diagonal
)

const (
	// blockDepth rows of a panel of B stay in the first-level cache.
	blockDepth = 128
	// blockRows by blockDepth entries of A stay in the second-level cache.
	blockRows = 480
	// blockCols columns of an unpacked B are few enough that no call of the kernel,
	// which cannot be preempted, is longer than the longest direct product.
	blockCols = 2048
	// Up to directSize entries of B, blocking has nothing to gain.
	directSize = 128 * 128
)

// panelWidth is the widest tile of any kernel: 256 bytes.
func panelWidth[T Float]() int {
	if kernel.Single[T]() {
		return 64
	}
	return 32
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
	case p.K*p.N <= directSize && p.M <= blockRows && f&upper == 0:
		p.Run()
	default:
		job := blocked[T]{p, f&upper != 0}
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
	upper bool
}

// run computes rows i0 to i1 and columns j0 to j1 of the product, where j0 is
// a multiple of the panel width. The order of an entry's sum depends on K alone,
// so the bits are the same however the product is divided.
func (b *blocked[T]) run(i0, i1, j0, j1 int, panel *[]T) {
	width, depth := panelWidth[T](), evenly(b.K, blockDepth)
	// Packing pays once a panel is used by enough tiles.
	pack := b.N > width && i1-i0 > 24
	if pack && *panel == nil {
		*panel = make([]T, blockDepth*width)
	}
	if !pack && !b.upper {
		width = blockCols
	}
	tile := b.Product
	for i, height := i0, evenly(i1-i0, blockRows); i < i1; i += height {
		for k := 0; k < b.K; k += depth {
			tile.K, tile.Beta = min(depth, b.K-k), 1
			if k == 0 {
				tile.Beta = b.Beta
			}
			for j := j0; j < j1; j += width {
				tile.M, tile.N = min(height, i1-i), min(width, j1-j)
				if b.upper {
					if tile.M = min(tile.M, j+tile.N-i); tile.M <= 0 {
						continue
					}
				}
				tile.A, tile.B, tile.C = b.A[i*b.ARow+k*b.ACol:], b.B[k*b.BRow+j:], b.C[i*b.CRow+j:]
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
