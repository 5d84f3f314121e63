package mean

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
)

// centroid sets dst to the frame nearest to the weighted sum, or to the heaviest
// point if the points cancel. It reports whether they lie tightly, and otherwise nudges that frame.
func (c *cloud[T]) centroid(dst *dense.Matrix[T]) (tight bool) {
	s := c.s
	defer s.Work.Release(s.Work.Mark())
	sum := s.Work.Matrix(s.N, s.P)
	sum.Zero()
	for i, x := range c.points {
		sum.Add(T(c.share(i)), dense.Of(x))
	}
	if sum.Norm() < 0.01 || s.Polar("stiefel: sum", dst, sum) != nil {
		dst.Copy(dense.Of(c.points[c.heaviest]))
	} else if c.keeps(dst, sum, 0.85) {
		return true
	}
	// Scattered points with a symmetry, such as lying on one great circle, can
	// hold the descent on a saddle. An irregular nudge breaks the symmetry.
	size := 0.05 / math.Sqrt(float64(len(dst.Data)))
	for i := range dst.Data {
		dst.Data[i] += T(size * math.Sin(float64(i+1)*float64(i+1)))
	}
	s.Polish(dst, s.Work.Clone(dst), s.Defect(dst))
	return false
}

// keeps reports whether the singular values of a sum, whose nearest frame is given, exceed the least.
func (c *cloud[T]) keeps(frame, sum *dense.Matrix[T], least T) bool {
	w := &c.s.Work
	stretch := w.Matrix(c.s.P, c.s.P)
	w.TMul(stretch, frame, sum)
	stretch.AddDiagonal(-least)
	return w.Cholesky(stretch)
}
