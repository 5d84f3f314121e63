// Package mean finds the weighted Riemannian mean, or the median, of points in any geometry.
package mean

import (
	"errors"
	"math"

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
	Median bool // minimise the sum of the distances, not of their squares
}

// A problem is the weighted points of one mean.
type problem[T dense.Float] struct {
	Settings
	weights
	g      geometry.Geometry[T]
	s      *ambient.Space[T]
	points []mat.Dense[T]

	hints *dense.Matrix[T] // a row for each point
	logs  *dense.Matrix[T] // the logarithms, one above another, if Newton's method is in use
	far   []T              // 1 for the logs that are to be the next guess

	farthest float64 // the largest distance of the last round
}

// Find sets dst to a mean of checked points. Its report has the weighted root
// mean squares of the distances and of their bounds (for a median, their means), and counts rounds.
func Find[T dense.Float](g geometry.Geometry[T], dst *dense.Matrix[T], points []mat.Dense[T], given []float64, settings Settings) (geometry.Report, error) {
	s := g.Space()
	defer s.Work.Release(s.Work.Mark())
	c := problem[T]{Settings: settings, weights: weigh(given, len(points)), g: g, s: s, points: points}
	c.hints = s.Work.Matrix(len(points), g.Facts().HintSize)
	centre := s.Work.Matrix(s.N, s.P)
	if tight := c.centroid(centre); !tight && (c.Median || c.newtonPays()) {
		c.logs, c.far = s.Work.Matrix(len(points)*s.N, s.P), s.Work.Vector(len(points))
	}
	report, err := c.descend(centre, nil)
	if errors.Is(err, fault.ErrNoPath) { // the centroid of rotations can be a reflection
		centre.Copy(dense.Of(points[c.heaviest]))
		report, err = c.descend(centre, nil)
	}
	if err == nil {
		report.Spread, err = c.spread(centre)
	}
	if err == nil && report.Spread {
		report, err = c.search(centre, report)
	}
	if err == nil {
		dst.Copy(centre)
	}
	return report, err
}

// spread reports whether the points fail to cluster around their mean. Within
// half the injectivity radius there is one mean, on a sphere or a group of
// rotations (Afsari, 2011). The test is on angles, since the length of a tangent
// grows with p where those do not.
func (c *problem[T]) spread(centre *dense.Matrix[T]) (bool, error) {
	s, facts := c.s, c.g.Facts()
	w := &s.Work
	defer w.Release(w.Mark())
	if c.farthest*max(1, facts.Twist/math.Sqrt(2*s.Beta)) < facts.Cluster {
		return false, nil
	}
	log, room := w.Matrix(s.N, s.P), w.Matrix(s.P, s.P)
	clear(c.far)
	for i := range c.points {
		if c.share(i) == 0 {
			continue
		}
		if _, err := c.log(*log, *centre, i); err != nil {
			return false, err
		}
		mark := w.Mark()
		x := s.TangentPart(centre, log)
		x.Inner.Scale(T(facts.Twist), x.Inner)
		w.TMulAdd(room, -1, x.Inner, x.Inner, 0)
		w.TMulAdd(room, -1, x.Normal, x.Normal, 1)
		w.Release(mark)
		room.AddDiagonal(T(facts.Cluster * facts.Cluster))
		if !w.Cholesky(room) {
			return true, nil
		}
	}
	return false, nil
}

// newtonPays reports whether spread points should have Newton's steps. Gradient
// steps are as quick only in few dimensions, with a logarithm in closed form. Very
// many points would need too much memory for their Hessians, kilobytes for each.
func (c *problem[T]) newtonPays() bool {
	facts := c.g.Facts()
	return (facts.Dimension > 6 || facts.HintSize > 0) && len(c.points) <= 1<<14
}
