package stiefel

import (
	"math"
	"slices"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// An Interpolation is a kind of curve through frames.
type Interpolation int

const (
	// Piecewise joins each frame to the next by the shortest geodesic.
	Piecewise Interpolation = iota
	// Smooth has a continuous velocity (C¹). At each inner frame it draws the
	// parabola through that frame and its two neighbours in the tangent space,
	// and between two frames it blends their parabolas along geodesics. In a
	// flat space that is the Catmull–Rom spline. Through two frames it is the geodesic.
	Smooth
)

// A Curve passes through frames at given parameter values. Set one with
// [Manifold.Interpolate]. It keeps a copy of the frames, and reuses that memory
// when set again, so it must not be copied once set. It works in that Manifold's
// scratch memory, so the two serve one goroutine at a time between them.
type Curve[T mat.Float] struct {
	m     *Manifold[T]
	kind  Interpolation
	times []float64
	knots knots[T]
}

// knots holds for each point the frame and the tangents to its two neighbours.
type knots[T mat.Float] struct {
	data []T
	n, p int
}

func (k knots[T]) at(i int) (frame, ahead, behind dense.Matrix[T]) {
	x := dense.Shape(k.data[3*i*k.n*k.p:], 3*k.n, k.p)
	return *x.Band(0, k.n), *x.Band(k.n, k.n), *x.Band(2*k.n, k.n)
}

// Interpolate sets dst to the curve that is at points[i] when its parameter is
// times[i]. The times must increase. The report is on the geodesics between neighbours.
func (m *Manifold[T]) Interpolate(dst *Curve[T], points []mat.Dense[T], times []float64, kind Interpolation) (Report, error) {
	w := &m.work
	defer w.Release(w.Mark())
	switch {
	case dst == nil:
		return Report{}, fault.New(ErrParameter, "stiefel: dst is nil")
	case kind != Piecewise && kind != Smooth:
		return Report{}, fault.New(ErrParameter, "stiefel: interpolation ", int(kind), " is neither Piecewise nor Smooth")
	}
	if err := m.checkPoints(points); err != nil {
		return Report{}, err
	}
	if err := checkTimes(times, len(points)); err != nil {
		return Report{}, err
	}
	k, report := knots[T]{w.Vector(3 * len(points) * m.n * m.p), m.n, m.p}, noLogarithms()
	clear(k.data)
	for i := range points {
		if err := m.tie(k, points, i, kind); err != nil {
			return m.progress.Report, err
		}
		if i+1 < len(points) {
			report.include(m.progress.Report)
		}
	}
	k.data = append(dst.knots.data[:0], k.data...)
	*dst = Curve[T]{m, kind, append(dst.times[:0], times...), k}
	return report, nil
}

func checkTimes(times []float64, points int) error {
	if len(times) != points {
		return fault.New(mat.ErrShape, "stiefel: there are ", len(times), " times for ", points, " points")
	}
	for i, t := range times {
		switch {
		case math.IsNaN(t) || math.IsInf(t, 0):
			return fault.New(mat.ErrNonFinite, "stiefel: times[", i, "] is ", t)
		case i > 0 && t <= times[i-1]:
			return fault.New(ErrParameter, "stiefel: times must increase, but times[", i, "] = ", t, " follows ", times[i-1])
		case math.IsInf(t-times[0], 0):
			return fault.New(mat.ErrRange, "stiefel: times[", i, "] − times[0] overflows")
		}
	}
	return nil
}

// tie stores point i and the geodesic from it to the next.
func (m *Manifold[T]) tie(k knots[T], points []mat.Dense[T], i int, kind Interpolation) error {
	defer m.work.Release(m.work.Mark())
	frame, ahead, _ := k.at(i)
	u, err := m.frame(pointName, dense.Of(points[i]))
	if frame.Copy(u); err != nil || i == len(points)-1 {
		return err
	}
	if err := m.logBetween(&ahead, points, i, i+1); err != nil || kind == Piecewise {
		return err
	}
	// The way back is this geodesic reversed. A second logarithm could choose
	// another where several tie, and the curve would jump.
	_, _, behind := k.at(i + 1)
	tangent := m.tangentPart(u, m.work.Clone(&ahead))
	err = m.transport(&behind, tangent, tangent)
	behind.Scale(-1, &behind)
	return err
}

// At sets dst to the curve's frame at the parameter t, which must lie between
// the first time and the last.
func (c *Curve[T]) At(dst mat.Dense[T], t float64) error {
	m, out := c.m, dense.Of(dst)
	if m == nil {
		return fault.New(ErrParameter, "stiefel: the curve has not been set")
	}
	w, last := &m.work, len(c.times)-1
	defer w.Release(w.Mark())
	if err := m.shaped("stiefel: dst", dense.Of(dst)); err != nil {
		return err
	}
	if math.IsNaN(t) || math.IsInf(t, 0) {
		return fault.New(mat.ErrNonFinite, "stiefel: t is ", t)
	}
	if t < c.times[0] || t > c.times[last] {
		return fault.New(ErrParameter, "stiefel: t = ", t, " is outside the curve's times, ", c.times[0], " to ", c.times[last])
	}
	j, exact := slices.BinarySearch(c.times, t)
	if exact {
		frame, _, _ := c.knots.at(j)
		out.Copy(&frame)
		return nil
	}
	i := j - 1
	share := (t - c.times[i]) / (c.times[j] - c.times[i])
	switch {
	case c.kind == Piecewise || last == 1:
		return c.reach(out, i, share, 0)
	case i == 0:
		return c.parabola(out, j, t)
	case j == last:
		return c.parabola(out, i, t)
	}
	return c.blend(out, i, t, share)
}

// blend sets dst to the point at the given share of the way from knot i's parabola to the next one's.
func (c *Curve[T]) blend(dst *dense.Matrix[T], i int, t, share float64) error {
	m := c.m
	from, to := m.work.Matrix(m.n, m.p), m.work.Matrix(m.n, m.p)
	if err := c.parabola(from, i, t); err != nil {
		return err
	}
	if err := c.parabola(to, i+1, t); err != nil {
		return err
	}
	if err := m.log(to, from, to, nil); err != nil {
		return err
	}
	to.Scale(T(share), to)
	return m.exp(dst, m.tangentPart(from, to))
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
	m := c.m
	defer m.work.Release(m.work.Mark())
	frame, ahead, behind := c.knots.at(i)
	sum := m.work.Matrix(m.n, m.p)
	sum.Combine(T(a), &ahead, T(b), &behind)
	return m.exp(dst, m.tangentPart(&frame, sum))
}
