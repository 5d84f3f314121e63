package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/curve"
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
	curve curve.Curve[T]
}

// Interpolate sets dst to the curve that is at points[i] when its parameter is
// times[i]. The times must increase. The report is on the geodesics between neighbours.
func (m *Manifold[T]) Interpolate(dst *Curve[T], points []mat.Dense[T], times []float64, kind Interpolation) (Report, error) {
	switch {
	case dst == nil:
		return Report{}, errNil()
	case kind != Piecewise && kind != Smooth:
		return Report{}, fault.New(ErrParameter, "stiefel: interpolation ", int(kind), " is neither Piecewise nor Smooth")
	}
	if err := m.hold(); err != nil {
		return Report{}, err
	}
	defer m.leave()
	if err := m.checkPoints(points); err != nil {
		return Report{}, err
	}
	if err := checkTimes(times, len(points)); err != nil {
		return Report{}, err
	}
	report, err := dst.curve.Set(m.geometry, points, times, kind == Smooth)
	if err == nil {
		dst.m = m
	}
	return reported(report, err)
}

// At sets dst to the curve's frame at the parameter t, which must lie between
// the first time and the last.
func (c *Curve[T]) At(dst mat.Dense[T], t float64) error {
	m := c.m
	if m == nil {
		return errNotSet("curve")
	}
	if err := m.enter(dst); err != nil {
		return err
	}
	defer m.leave()
	if err := checkTime(t); err != nil {
		return err
	}
	if first, last := c.curve.Range(); t < first || t > last {
		return fault.New(ErrParameter, "stiefel: t = ", t, " is outside the curve's times, ", first, " to ", last)
	}
	return c.curve.At(dense.Of(dst), t)
}
