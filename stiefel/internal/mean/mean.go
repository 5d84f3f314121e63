// Package mean finds the weighted Riemannian mean of points in any geometry.
package mean

import (
	"errors"
	"slices"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/ambient"
	"github.com/orthoframe/orthoframe/stiefel/internal/geometry"
)

// Settings bound a descent.
type Settings struct {
	Rounds int
	Strict bool // keep to the tolerance even where rounding puts it out of reach
}

// A cloud is the weighted points of one mean.
type cloud[T dense.Float] struct {
	Settings
	weights
	g      geometry.Geometry[T]
	s      *ambient.Space[T]
	points []mat.Dense[T]

	hints  *dense.Matrix[T] // a row for each point
	spokes *dense.Matrix[T] // the logarithms, one above another, if Newton's method is in use
	far    []T              // 1 for the spokes that are to be the next guess
}

// Find sets dst to a mean of checked points. Its report has the weighted root
// mean squares of the distances and of their bounds, and counts rounds.
func Find[T dense.Float](g geometry.Geometry[T], dst *dense.Matrix[T], points []mat.Dense[T], given []float64, settings Settings) (geometry.Report, error) {
	s := g.Space()
	defer s.Work.Release(s.Work.Mark())
	c := cloud[T]{Settings: settings, weights: weigh(given, len(points)), g: g, s: s, points: points}
	c.hints = s.Work.Matrix(len(points), g.Facts().HintSize)
	c.hints.Zero()
	centre := s.Work.Matrix(s.N, s.P)
	if tight := c.centroid(centre); !tight && c.newtonPays() {
		c.spokes, c.far = s.Work.Matrix(len(points)*s.N, s.P), s.Work.Vector(len(points))
	}
	report, err := c.descend(centre)
	if errors.Is(err, fault.ErrNoPath) { // the centroid of rotations can be a reflection
		centre.Copy(dense.Of(points[c.heaviest]))
		report, err = c.descend(centre)
	}
	if err == nil {
		dst.Copy(centre)
	}
	return report, err
}

// newtonPays reports whether spread points should have Newton's steps. In few
// dimensions gradient steps are as quick. Very many points would need too much
// memory for their Hessians, a few kilobytes each at the least.
func (c *cloud[T]) newtonPays() bool { return c.g.Facts().Dimension > 6 && len(c.points) <= 1<<14 }

// weights are checked ones: nil, or not negative and not all 0.
type weights struct {
	given    []float64
	heaviest int
	total    float64 // in units of the heaviest
}

func weigh(given []float64, count int) weights {
	if given == nil {
		return weights{total: float64(count)}
	}
	w := weights{given: given, heaviest: slices.Index(given, slices.Max(given))}
	for _, weight := range given {
		w.total += weight / given[w.heaviest]
	}
	return w
}

// share returns the weight of point i, where all sum to 1.
func (w *weights) share(i int) float64 {
	if w.given == nil {
		return 1 / w.total
	}
	return w.given[i] / w.given[w.heaviest] / w.total
}
