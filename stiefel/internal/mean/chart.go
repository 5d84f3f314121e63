package mean

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/geometry"
)

// A Chart is points written in the tangent space at their mean.
type Chart[T dense.Float] struct {
	Centre *dense.Matrix[T]
	Logs   *dense.Matrix[T] // a row for each point, which holds its n × p logarithm
}

// NewChart lends the chart of checked points, and returns the report of their mean.
func NewChart[T dense.Float](g geometry.Geometry[T], points []mat.Dense[T], settings Settings) (Chart[T], geometry.Report, error) {
	s := g.Space()
	chart := Chart[T]{s.Work.Matrix(s.N, s.P), s.Work.Matrix(len(points), s.N*s.P)}
	report, err := Find(g, chart.Centre, points, nil, settings)
	for i := 0; i < len(points) && err == nil; i++ {
		var one geometry.Report
		if one, err = g.Log(*dense.Shape(chart.Logs.Row(i), s.N, s.P), *chart.Centre, dense.Matrix[T](points[i]), geometry.Hint[T]{}); err == nil {
			report.Certified = report.Certified && one.Certified
			err = g.Meter().Progress(i+1, len(points))
		}
	}
	return chart, report, err
}
