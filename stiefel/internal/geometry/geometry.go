// Package geometry is what the tools know of a manifold. Means, curves, fields and
// tables are written once against its interface, and each geometry meets it.
package geometry

import (
	"errors"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/ambient"
	"github.com/orthoframe/orthoframe/stiefel/internal/unitary"
)

// A Geometry serves one goroutine at a time. Its arguments have been checked,
// but for the frames of Log. They go by value, since a pointer that passes
// through an interface moves to the heap. A destination may be an input.
type Geometry[T dense.Float] interface {
	// Space has the shape, the inner product and the scratch memory.
	Space() *ambient.Space[T]
	Meter() *Meter
	Facts() Facts

	Exp(dst dense.Matrix[T], velocity ambient.Split[T]) error
	// Log checks u and v in the pass that it makes over them anyway. An empty dst
	// asks for the report alone.
	Log(dst, u, v dense.Matrix[T], hint Hint[T]) (Report, error)
	// Transport carries w along the geodesic, to the frame that Exp gives.
	Transport(dst dense.Matrix[T], velocity, w ambient.Split[T]) error

	// ExpDerivative sets dst to the derivative of Exp(velocity + t·w) at t = 0.
	ExpDerivative(dst dense.Matrix[T], velocity, w ambient.Split[T]) error
	// LogDerivative is its inverse, for a tangent w at the geodesic's end v.
	LogDerivative(dst dense.Matrix[T], velocity ambient.Split[T], v, w dense.Matrix[T]) error

	// Curvature returns an empty sum with room for so many terms. It is void after
	// the next call, and after the caller releases the scratch memory.
	Curvature(terms int) Curvature[T]
}

// Facts are the constants of a geometry.
type Facts struct {
	Dimension int
	HintSize  int // the length of a Hint's Memory

	Radius  float64 // within this distance, the shortest geodesic is proven to be the only one
	Stretch float64 // the most by which Exp lengthens a path of velocities

	// Points are clustered if each logarithm at their mean has ‖[Twist·A; B]‖₂ below Cluster.
	Twist, Cluster float64
}

// A Hint carries what a logarithm has learned to the next one between almost the
// same frames. Its zero value is no hint.
type Hint[T dense.Float] struct {
	Memory []T  // starts as zeros, and is the geometry's own from then on
	Guess  bool // dst holds the earlier logarithm
}

// A Curvature is the Hessian at one frame of ½·Σ weight·distance², for the
// distances to the ends of some geodesics from there.
type Curvature[T dense.Float] interface {
	Add(weight float64, velocity ambient.Split[T])
	// Apply sets dst to the Hessian times x, both stacked as by ambient.Space.Stack.
	Apply(dst, x dense.Matrix[T])
}

// Settings are the options of package stiefel that a geometry obeys.
type Settings struct {
	Method                                Method
	Strict                                bool // the tolerance was given, and may not be raised
	Starts, SubIterations, ShootingPoints int
	Workers                               int
	Unitary                               unitary.Factoriser[float64] // for the far solvers, if frames are complex
}

// LogBetween is Log from one of the checked points to another, with errors that name them.
func LogBetween[T dense.Float](g Geometry[T], dst, from dense.Matrix[T], points []mat.Dense[T], i, j int) (Report, error) {
	report, err := g.Log(dst, from, dense.Matrix[T](points[j]), Hint[T]{})
	if errors.Is(err, fault.ErrNoPath) {
		err = NoPathBetween(i, j)
	} else if err != nil {
		err = fault.Wrap(err, ", from ", fault.Item("points", i), " to ", fault.Item("points", j))
	}
	return report, err
}

// NoPathBetween returns the error for two points of opposite orientation.
func NoPathBetween(i, j int) error {
	return fault.New(fault.ErrNoPath, "stiefel: no path joins ", fault.Item("points", i), " and ", fault.Item("points", j), ": they are square and of opposite orientation")
}
