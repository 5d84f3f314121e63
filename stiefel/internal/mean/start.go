package mean

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
)

// centroid sets dst to the frame nearest to the weighted sum, or to the heaviest
// point if the points cancel. It reports whether they lie tightly, and otherwise nudges that frame.
//
// Spans have no sum. They take a few steps towards the leading eigenvectors of
// Σ wᵢUᵢUᵢᵀ instead, which do not depend on their bases.
func (c *problem[T]) centroid(dst *dense.Matrix[T]) (tight bool) {
	s, w := c.s, &c.s.Work
	defer w.Release(w.Mark())
	sum, overlap, passes, least := w.Matrix(s.N, s.P), w.Matrix(s.P, s.P), 1, T(0.85)
	if s.Spans {
		passes, least = 6, least*least
	}
	dst.Copy(dense.Of(c.points[c.heaviest]))
	for range passes {
		sum.Zero()
		for i, x := range c.points {
			if s.Spans {
				w.TMul(overlap, dense.Of(x), dst)
				w.MulAdd(sum, T(c.share(i)), dense.Of(x), overlap, 1)
			} else {
				sum.Add(T(c.share(i)), dense.Of(x))
			}
		}
		if sum.Norm() < 0.01 || s.Polar("stiefel: sum", dst, sum) != nil {
			break
		}
		if c.keeps(dst, sum, least) {
			return true
		}
	}
	c.nudge(dst)
	return false
}

// nudge moves a frame a little, in an irregular way. Scattered points with a
// symmetry, such as lying on one great circle, could hold the descent on a saddle.
func (c *problem[T]) nudge(x *dense.Matrix[T]) {
	s := c.s
	wobble := func(i int) float64 { return 0.05 * math.Sin(float64(i+1)*float64(i+1)) }
	before := s.Work.Clone(x)
	if s.Spans { // mixing the rows moves every basis of a span alike
		for i := range s.N {
			x.Band(i, 1).Add(T(wobble(i)), before.Band((i+1)%s.N, 1))
		}
	} else {
		for i := range x.Data {
			x.Data[i] += T(wobble(i) / math.Sqrt(float64(len(x.Data))))
		}
	}
	s.Restrict(x)
	before.Copy(x)
	s.Polish(x, before, s.Defect(before))
}

// keeps reports whether the singular values of a sum, whose nearest frame is given, exceed the least.
func (c *problem[T]) keeps(frame, sum *dense.Matrix[T], least T) bool {
	w := &c.s.Work
	stretch := w.Matrix(c.s.P, c.s.P)
	w.TMul(stretch, frame, sum)
	stretch.AddDiagonal(-least)
	return w.Cholesky(stretch)
}
