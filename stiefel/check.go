package stiefel

import (
	"math"
	"slices"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/ambient"
)

// The functions here check the arguments that several methods share. What they
// return may be scratch memory.

// frame checks a frame.
func (m *Manifold[T]) frame(name fault.Subject, x mat.Dense[T]) (dense.Matrix[T], error) {
	return m.space.Frame(name, dense.Of(x))
}

// velocity checks the frame u and a tangent at it.
func (m *Manifold[T]) velocity(u mat.Dense[T], name fault.Subject, delta mat.Dense[T]) (ambient.Split[T], error) {
	return m.space.Velocity(dense.Of(u), name, dense.Of(delta))
}

// velocities checks the frame u and two tangents at it.
func (m *Manifold[T]) velocities(u mat.Dense[T], nameA fault.Subject, a mat.Dense[T], nameB fault.Subject, b mat.Dense[T]) (x, y ambient.Split[T], err error) {
	if x, err = m.velocity(u, nameA, a); err == nil {
		y, err = m.space.Tangent(nameB, "u", &x.U, dense.Of(b))
	}
	return x, y, err
}

// checkPoints checks a set of frames, and names the one at fault.
func (m *Manifold[T]) checkPoints(points []mat.Dense[T]) error {
	if len(points) == 0 {
		return fault.New(mat.ErrShape, "stiefel: points is empty")
	}
	for i, x := range points {
		mark := m.space.Work.Mark()
		if _, err := m.frame("stiefel: point", x); err != nil {
			return fault.Rename(err, "point", fault.Item("points", i))
		}
		m.space.Work.Release(mark)
	}
	return nil
}

// checkVelocities checks a tangent at each of the checked points. For subspaces
// any matrix will do.
func (m *Manifold[T]) checkVelocities(velocities, points []mat.Dense[T]) error {
	if len(velocities) != len(points) {
		return fault.New(mat.ErrShape, "stiefel: there are ", len(velocities), " velocities for ", len(points), " points")
	}
	check := func(i int) error {
		if m.space.Spans {
			return m.space.Matrix("stiefel: velocity", dense.Of(velocities[i]))
		}
		defer m.space.Work.Release(m.space.Work.Mark())
		point := m.space.Point(points[i])
		_, err := m.space.Tangent("stiefel: velocity", "point", &point, dense.Of(velocities[i]))
		return err
	}
	for i := range points {
		if err := check(i); err != nil {
			return fault.Rename(fault.Rename(err, "velocity", fault.Item("velocities", i)), "point", fault.Item("points", i))
		}
	}
	return nil
}

func checkWeights(weights []float64, points int) error {
	if weights == nil {
		return nil
	}
	if len(weights) != points {
		return fault.New(mat.ErrShape, "stiefel: there are ", len(weights), " weights for ", points, " points")
	}
	for i, weight := range weights {
		switch {
		case !finite(weight):
			return fault.New(mat.ErrNonFinite, "stiefel: ", fault.Item("weights", i), " is ", weight)
		case weight < 0:
			return fault.New(ErrParameter, "stiefel: ", fault.Item("weights", i), " is ", weight, "; it must not be negative")
		}
	}
	if slices.Max(weights) == 0 {
		return fault.New(ErrParameter, "stiefel: weights are all 0")
	}
	return nil
}

func checkTimes(times []float64, points int) error {
	if len(times) != points {
		return fault.New(mat.ErrShape, "stiefel: there are ", len(times), " times for ", points, " points")
	}
	for i, t := range times {
		switch {
		case !finite(t):
			return fault.New(mat.ErrNonFinite, "stiefel: ", fault.Item("times", i), " is ", t)
		case i > 0 && t <= times[i-1]:
			return fault.New(ErrParameter, "stiefel: times must increase, but ", fault.Item("times", i), " = ", t, " follows ", times[i-1])
		case math.IsInf(t-times[0], 0):
			return fault.New(mat.ErrRange, "stiefel: ", fault.Item("times", i), " − ", fault.Item("times", 0), " overflows")
		}
	}
	return nil
}

func checkTime(t float64) error {
	if !finite(t) {
		return fault.New(mat.ErrNonFinite, "stiefel: t is ", t)
	}
	return nil
}

func finite(x float64) bool { return x-x == 0 }

func errNil() error { return fault.New(ErrParameter, "stiefel: dst is nil") }

func errNotSet(what string) error {
	return fault.New(ErrParameter, "stiefel: the ", what, " has not been set")
}
