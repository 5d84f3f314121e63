package mean

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/stiefel/internal/geometry"
)

// descendToMedian moves a frame to a minimum of Σ wᵢ·d(frame, pointsᵢ). Each round takes the
// logarithms of the points, and steps towards their median in the tangent space.
func (c *problem[T]) descendToMedian(centre *dense.Matrix[T], known *minimum[T]) (geometry.Report, error) {
	s := c.s
	w := &s.Work
	defer w.Release(w.Mark())
	clear(c.far)
	c.hints.Zero()
	flat := newFlatMedian(w, &c.weights, len(c.points), s.P+s.N, s.P, s.Tolerance)
	step, before := s.Blank(w.Matrix(s.N, s.P)), w.Matrix(s.P+s.N, s.P)
	least, size := math.Inf(1), 1.0
	before.Zero()
	for round := 1; ; round++ {
		report, err := c.flatten(&flat, centre)
		if report.Iterations = round; err != nil {
			return report, err
		}
		var rounding float64
		report.Residual, rounding = flat.residual()
		if report.Residual <= max(s.Tolerance, rounding) || c.rejoins(centre, report.Distance, known) {
			return report, nil
		}
		if round == c.Rounds {
			return report, fault.New(fault.ErrNoConvergence, "stiefel: no convergence: the median stopped at residual ",
				report.Residual, " in round ", round)
		}
		if report.Distance > least+16*s.Tolerance {
			size /= 3 // go back, and take less of the same step
		} else {
			least = report.Distance
			step.U.Copy(centre)
			landing := flat.advance()
			size = extrapolation(size, flat.at, before)
			before.Copy(flat.at)
			if landing >= 0 {
				mark := w.Mark()
				point := s.Point(c.points[landing])
				centre.Copy(&point)
				w.Release(mark)
				size = 1
				continue
			}
		}
		s.Unstack(step, before)
		step.Scale(size, step)
		if err := c.g.Exp(*centre, step); err != nil {
			return report, err
		}
	}
}

// extrapolation returns how much to take of a step, given how much was taken of the one before
// (Barzilai and Borwein, 1988). Curvature makes steps in the tangent space fall short.
func extrapolation[T dense.Float](size float64, step, before *dense.Matrix[T]) float64 {
	square := before.Dot(before)
	if square == 0 {
		return 1
	}
	return min(max(size/max(1-step.Dot(before)/square, 0.25), 0.25), 8)
}

// flatten gives flat the logarithms at the centre.
func (c *problem[T]) flatten(flat *flatMedian[T], centre *dense.Matrix[T]) (geometry.Report, error) {
	s := c.s
	w := &s.Work
	defer w.Release(w.Mark())
	s.Restrict(centre)
	s.Polish(centre, w.Clone(centre), s.Defect(centre)) // keeps rounding from building up
	report, log := geometry.NoLogarithms(), *w.Matrix(s.N, s.P)
	var distance, bound float64
	for i, share := range flat.all {
		if c.logs != nil {
			log = *c.logs.Band(i*s.N, s.N)
		}
		one, err := c.log(log, *centre, i)
		if err != nil {
			return one, err
		}
		mark := w.Mark()
		s.Stack(flat.offsets.Band(i*(s.P+s.N), s.P+s.N), s.TangentPart(centre, &log))
		w.Release(mark)
		distance, bound = distance+share*one.Distance, bound+share*one.LowerBound
		report.Include(one)
		if err := c.g.Meter().Progress(i+1, len(c.points)); err != nil {
			return report, err
		}
	}
	flat.at.Zero()
	flat.measure()
	c.farthest, report.Distance, report.LowerBound = report.Distance, distance, bound
	return report, nil
}
