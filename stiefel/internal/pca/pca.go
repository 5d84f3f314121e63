// Package pca finds the principal directions of points in any geometry: those of
// their logarithms at the mean, in the metric (Fletcher, Lu, Pizer and Joshi, 2004).
package pca

import (
	"math"
	"slices"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/ambient"
	"github.com/orthoframe/orthoframe/stiefel/internal/geometry"
	"github.com/orthoframe/orthoframe/stiefel/internal/mean"
)

// An Analyser keeps the memory of its factorisations. Its zero value is ready, and
// it serves one geometry.
type Analyser[T dense.Float] struct {
	qr   mat.QR[T]
	svd  mat.SVD[T]
	poll dense.Poll // the meter's, bound once
}

// Analyse sets the mean of checked points, their leading directions and, unless
// they are nil, the variances. It writes nothing on an error.
func (a *Analyser[T]) Analyse(g geometry.Geometry[T], centre *dense.Matrix[T], directions []mat.Dense[T], variances []float64,
	points []mat.Dense[T], settings mean.Settings,
) (geometry.Report, error) {
	s, count, wanted := g.Space(), len(points), len(directions)
	defer s.Work.Release(s.Work.Mark())
	if most := min(count-1, g.Facts().Dimension); wanted > most {
		return geometry.Report{}, fault.New(fault.ErrParameter, "stiefel: more directions than the data hold: ", wanted,
			" are asked for, and this many frames of this shape have at most ", most)
	}
	chart, report, err := mean.NewChart(g, points, settings)
	if err != nil {
		return report, err
	}
	weigh(s, chart.Centre, chart.Logs, math.Sqrt(s.Beta))
	if a.poll == nil {
		a.poll = g.Meter().Poll
		dense.SetPoll(&a.qr, a.poll)
		dense.SetPoll(&a.svd, a.poll)
	}
	leading, err := a.leading(&s.Work, chart.Logs, wanted)
	if err != nil {
		return report, err
	}
	// Each logarithm is off by about the tolerance, and so is the mean.
	values := a.svd.Values()
	noise := T(8*s.Tolerance*math.Sqrt(float64(count))) + T(32*dense.Epsilon[T]())*values[0]
	if held := slices.IndexFunc(values[:wanted], func(x T) bool { return x <= noise }); held >= 0 {
		return report, fault.New(fault.ErrParameter, "stiefel: more directions than the data hold: ", wanted,
			" are asked for, and the frames vary in only ", held)
	}
	orient(&s.Work, leading, chart.Logs)
	weigh(s, chart.Centre, leading, 1/math.Sqrt(s.Beta))
	centre.Copy(chart.Centre)
	for k, direction := range directions {
		dense.Of(direction).Copy(dense.Shape(leading.Row(k), s.N, s.P))
	}
	for k := range variances {
		variances[k] = float64(values[k]) * float64(values[k]) / float64(count-1)
	}
	return report, nil
}

// weigh keeps the tangent part of each row, with A scaled. By √β, that makes
// its Frobenius norm its length in the metric.
func weigh[T dense.Float](s *ambient.Space[T], u, rows *dense.Matrix[T], factor float64) {
	for i := range rows.Rows {
		mark, row := s.Work.Mark(), dense.Shape(rows.Row(i), s.N, s.P)
		x := s.TangentPart(u, row)
		x.Inner.Scale(T(factor), x.Inner)
		s.Join(row, x)
		s.Work.Release(mark)
	}
}

// leading lends so many right singular vectors of x as rows, and leaves the values
// in a.svd. A QR along the longer side comes first, so nothing is square in that
// side, and small values keep the digits that a Gram matrix would lose.
func (a *Analyser[T]) leading(w *dense.Work[T], x *dense.Matrix[T], count int) (*dense.Matrix[T], error) {
	rows, tall := w.Matrix(count, x.Cols), x
	defer w.Release(w.Mark())
	if x.Rows < x.Cols {
		tall = w.Matrix(x.Cols, x.Rows)
		tall.Transpose(x)
	}
	if err := a.qr.Factorize(mat.Dense[T](*tall)); err != nil {
		return nil, err
	}
	if err := a.svd.Factorize(a.qr.R()); err != nil {
		return nil, err
	}
	if tall == x {
		rows.Transpose(dense.Of(a.svd.V()).View(0, 0, x.Cols, count))
		return rows, nil
	}
	columns := w.Matrix(x.Cols, count)
	err := a.qr.Q(mat.Dense[T](*tall))
	w.Mul(columns, tall, dense.Of(a.svd.U()).View(0, 0, x.Rows, count))
	rows.Transpose(columns)
	return rows, err
}

// orient gives each direction the sign that points it towards the first of the
// points that lie farthest along it. That does not depend on any basis.
func orient[T dense.Float](w *dense.Work[T], directions, logs *dense.Matrix[T]) {
	defer w.Release(w.Mark())
	scores := w.Matrix(logs.Rows, 1)
	for k := range directions.Rows {
		w.Mul(scores, logs, dense.Shape(directions.Row(k), logs.Cols, 1))
		far := 0.99 * scores.MaxAbs()
		if first := slices.IndexFunc(scores.Data, func(x T) bool { return math.Abs(float64(x)) >= far }); scores.Data[first] < 0 {
			directions.Band(k, 1).Scale(-1, directions.Band(k, 1))
		}
	}
}
