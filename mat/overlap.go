package mat

import "github.com/orthoframe/orthoframe/internal/dense"

// same reports whether c and x, of one shape, are the same entries in memory.
func same[T Float](c, x *dense.Matrix[T]) bool {
	return &c.Data[0] == &x.Data[0] && (c.Stride == x.Stride || c.Rows == 1)
}

// apart reports whether c and x are known to share no storage: neither starts
// within the other. Safe Go can compare pointers only for equality, so this is a
// search, and it is not tried on views so narrow that it would outweigh the work.
func apart[T Float](c, x *dense.Matrix[T]) bool {
	const worthwhile = 4 // comparisons for each entry
	p, q := c.Band(0, c.Rows).Data, x.Band(0, x.Rows).Data
	return (len(p)+len(q))/worthwhile <= c.Rows*c.Cols+x.Rows*x.Cols && !holds(p, &q[0]) && !holds(q, &p[0])
}

func holds[T Float](x []T, p *T) bool {
	for ; len(x) > 8; x = x[8:] {
		if p == &x[0] || p == &x[1] || p == &x[2] || p == &x[3] || p == &x[4] || p == &x[5] || p == &x[6] || p == &x[7] {
			return true
		}
	}
	for i := range x {
		if p == &x[i] {
			return true
		}
	}
	return false
}
