// Package curve draws curves through frames in any geometry.
package curve

import (
	"slices"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/ambient"
	"github.com/orthoframe/orthoframe/stiefel/internal/geometry"
)

// A Curve passes through frames at increasing times. It owns a copy of what it needs.
type Curve[T dense.Float] struct {
	g      geometry.Geometry[T]
	s      *ambient.Space[T]
	smooth bool
	times  []float64
	knots  knots[T]
}

// knots holds for each point the frame and the tangents to its two neighbours.
type knots[T dense.Float] struct {
	data []T
	n, p int
}

func (k knots[T]) at(i int) (frame, ahead, behind dense.Matrix[T]) {
	x := dense.Shape(k.data[3*i*k.n*k.p:], 3*k.n, k.p)
	return *x.Band(0, k.n), *x.Band(k.n, k.n), *x.Band(2*k.n, k.n)
}

// Set makes c the curve through checked points, and leaves it as it was on an error.
func (c *Curve[T]) Set(g geometry.Geometry[T], points []mat.Dense[T], times []float64, smooth bool) (geometry.Report, error) {
	s := g.Space()
	defer s.Work.Release(s.Work.Mark())
	draft := Curve[T]{g, s, smooth, nil, knots[T]{s.Work.Vector(3 * len(points) * s.N * s.P), s.N, s.P}}
	clear(draft.knots.data)
	report := geometry.NoLogarithms()
	for i := range points {
		one, err := draft.tie(points, i)
		if err != nil {
			return one, err
		}
		if i+1 < len(points) {
			report.Include(one)
		}
	}
	draft.times, draft.knots.data = append(c.times[:0], times...), append(c.knots.data[:0], draft.knots.data...)
	*c = draft
	return report, nil
}

// tie stores point i and the geodesic from it to the next.
func (c *Curve[T]) tie(points []mat.Dense[T], i int) (geometry.Report, error) {
	s := c.s
	defer s.Work.Release(s.Work.Mark())
	frame, ahead, _ := c.knots.at(i)
	point := s.Point(points[i])
	if frame.Copy(&point); i == len(points)-1 {
		return geometry.Report{}, nil
	}
	report, err := geometry.LogBetween(c.g, ahead, frame, points, i, i+1)
	if err != nil || !c.smooth {
		return report, err
	}
	// The way back is this geodesic reversed. A second logarithm could choose
	// another where several tie, and the curve would jump.
	_, _, behind := c.knots.at(i + 1)
	tangent := s.TangentPart(&frame, &ahead)
	err = c.g.Transport(behind, tangent, tangent)
	behind.Scale(-1, &behind)
	return report, err
}

// Range returns the first time and the last.
func (c *Curve[T]) Range() (first, last float64) { return c.times[0], c.times[len(c.times)-1] }

// At sets dst to the frame at a time within the range.
func (c *Curve[T]) At(dst *dense.Matrix[T], t float64) error {
	defer c.s.Work.Release(c.s.Work.Mark())
	last := len(c.times) - 1
	j, exact := slices.BinarySearch(c.times, t)
	if exact {
		frame, _, _ := c.knots.at(j)
		dst.Copy(&frame)
		return nil
	}
	i := j - 1
	share := (t - c.times[i]) / (c.times[j] - c.times[i])
	switch {
	case !c.smooth || last == 1:
		return c.reach(dst, i, share, 0)
	case i == 0:
		return c.parabola(dst, j, t)
	case j == last:
		return c.parabola(dst, i, t)
	}
	return c.blend(dst, i, t, share)
}

// blend sets dst to the point at the given share of the way from knot i's parabola to the next one's.
func (c *Curve[T]) blend(dst *dense.Matrix[T], i int, t, share float64) error {
	from, to := c.s.Work.Matrix(c.s.N, c.s.P), c.s.Work.Matrix(c.s.N, c.s.P)
	if err := c.parabola(from, i, t); err != nil {
		return err
	}
	if err := c.parabola(to, i+1, t); err != nil {
		return err
	}
	if _, err := c.g.Log(*to, *from, *to, geometry.Hint[T]{}); err != nil {
		return err
	}
	to.Scale(T(share), to)
	return c.g.Exp(*dst, c.s.TangentPart(from, to))
}

// parabola sets dst to the value at t of the parabola of the inner knot i.
func (c *Curve[T]) parabola(dst *dense.Matrix[T], i int, t float64) error {
	before, now, after := c.times[i-1], c.times[i], c.times[i+1]
	ahead := (t - now) / (after - now) * ((t - before) / (after - before))
	behind := (t - now) / (before - now) * ((t - after) / (before - after))
	return c.reach(dst, i, ahead, behind)
}

// reach sets dst to the exponential at knot i of a combination of its two tangents.
func (c *Curve[T]) reach(dst *dense.Matrix[T], i int, a, b float64) error {
	defer c.s.Work.Release(c.s.Work.Mark())
	frame, ahead, behind := c.knots.at(i)
	sum := c.s.Work.Matrix(c.s.N, c.s.P)
	sum.Combine(T(a), &ahead, T(b), &behind)
	return c.g.Exp(*dst, c.s.TangentPart(&frame, sum))
}
