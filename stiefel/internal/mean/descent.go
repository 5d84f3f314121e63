package mean

import (
	"errors"
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/stiefel/internal/ambient"
	"github.com/orthoframe/orthoframe/stiefel/internal/geometry"
	"github.com/orthoframe/orthoframe/stiefel/internal/trust"
)

// descend moves a frame to a minimum of Σ wᵢ·d(frame, pointsᵢ)². It stops early
// beside a known one, if it is given one.
func (c *problem[T]) descend(centre *dense.Matrix[T], known *minimum[T]) (geometry.Report, error) {
	if c.Median {
		return c.descendToMedian(centre, known)
	}
	s, tolerance := c.s, c.s.Tolerance
	w := &s.Work
	defer w.Release(w.Mark())
	clear(c.far)
	c.hints.Zero()
	pull, way := s.Blank(centre), stride[T]{size: 1, radius: 1}
	way.pull = s.Blank(w.Matrix(s.N, s.P))
	way.direction = s.Blank(&way.pull.U)
	step := s.Blank(&way.pull.U)
	last := geometry.Report{Distance: math.Inf(1), Residual: math.Inf(1)}
	for round := 1; ; round++ {
		report, err := c.gather(pull)
		report.Iterations = round
		// Each logarithm is off by about the tolerance, so their sum can stall just above it.
		stalled := !c.Strict && report.Residual <= 16*tolerance && report.Residual > last.Residual/2
		if err != nil || report.Residual <= tolerance || stalled || c.rejoins(centre, report.Distance, known) {
			return report, err
		}
		if round == c.Rounds {
			return report, fault.New(fault.ErrNoConvergence, "stiefel: no convergence: the mean stopped at residual ",
				report.Residual, " in round ", round)
		}
		if report.Distance > last.Distance+16*tolerance {
			way.size /= 3 // go back, and take less of the same step
		} else {
			if c.logs != nil {
				c.newton(&way, pull, report, last)
			} else {
				c.gradient(&way, pull, last)
			}
			last = report
			way.pull.U.Copy(centre)
			way.pull.Scale(1, pull)
		}
		step.Scale(way.size, way.direction)
		if err := c.g.Exp(*centre, step); err != nil {
			return report, err
		}
	}
}

// A minimum is a mean, with its root mean square distance.
type minimum[T dense.Float] struct {
	frame    *dense.Matrix[T]
	distance float64
}

// rejoins reports whether a descent has all but reached a known minimum, from above.
func (c *problem[T]) rejoins(centre *dense.Matrix[T], distance float64, known *minimum[T]) bool {
	if known == nil || distance < known.distance {
		return false
	}
	defer c.s.Work.Release(c.s.Work.Mark())
	gap := c.s.Work.Clone(centre)
	gap.Add(-1, known.frame)
	return gap.Norm() < 1e-3*float64(c.s.P)
}

// A stride is the step from the last frame that lowered the sum: size times direction.
type stride[T dense.Float] struct {
	pull, direction ambient.Split[T]
	size            float64
	radius          float64 // of the trust region
	model           trust.Step
}

// gradient sets a step along the pull, whose size is that of Barzilai and Borwein (1988).
func (c *problem[T]) gradient(way *stride[T], pull ambient.Split[T], last geometry.Report) {
	if last.Iterations > 0 {
		kept := c.s.Inner(pull, way.pull) / (last.Residual * last.Residual)
		way.size = min(max(way.size/max(1-kept, 0.25), 0.05), 8)
	}
	way.direction.Scale(1, pull)
}

// newton sets Newton's step in a trust region. Spread points have Hessians that
// nearly cancel, and gradient steps would need hundreds of rounds.
func (c *problem[T]) newton(way *stride[T], pull ambient.Split[T], now, last geometry.Report) {
	const products = 50
	s := c.s
	w := &s.Work
	defer w.Release(w.Mark())
	if way.size < 1 {
		way.radius = way.size * way.model.Length
	} else if last.Iterations > 0 {
		decrease := (last.Distance - now.Distance) * (last.Distance + now.Distance) / 2
		way.radius, _ = way.model.Judge(way.radius, decrease, 16*s.Tolerance*now.Distance)
	}
	curvature := c.g.Curvature(len(c.points))
	for i := range c.points {
		if mark := w.Mark(); c.share(i) > 0 {
			curvature.Add(c.share(i), s.TangentPart(&pull.U, c.logs.Band(i*s.N, s.N)))
			w.Release(mark)
		}
	}
	gradient, step := w.Matrix(s.P+s.N, s.P), w.Matrix(s.P+s.N, s.P)
	s.Stack(gradient, pull)
	gradient.Scale(-1, gradient)
	goal := max(min(0.1, max(math.Sqrt(now.Residual), 1e-3))*now.Residual, s.Tolerance/4)
	way.size = 1
	way.model = trust.Minimize(w, step, gradient, func(dst, x *dense.Matrix[T]) { curvature.Apply(*dst, *x) }, way.radius, goal, products)
	s.Unstack(way.direction, step)
}

// gather sets pull to the weighted sum of the logarithms at its frame.
func (c *problem[T]) gather(pull ambient.Split[T]) (geometry.Report, error) {
	s, centre := c.s, &pull.U
	w := &s.Work
	defer w.Release(w.Mark())
	s.Restrict(centre)
	s.Polish(centre, w.Clone(centre), s.Defect(centre)) // keeps rounding from building up
	report, sum, log := geometry.NoLogarithms(), w.Matrix(s.N, s.P), *w.Matrix(s.N, s.P)
	sum.Zero()
	var square, bound float64
	for i := range c.points {
		share := c.share(i)
		if share == 0 {
			continue
		}
		if c.logs != nil {
			log = *c.logs.Band(i*s.N, s.N)
		}
		one, err := c.log(log, *centre, i)
		if err != nil {
			return one, err
		}
		sum.Add(T(share), &log)
		square += share * one.Distance * one.Distance
		bound += share * one.LowerBound * one.LowerBound
		report.Include(one)
		if err := c.g.Meter().Progress(i+1, len(c.points)); err != nil {
			return report, err
		}
	}
	c.farthest = report.Distance
	pull.Scale(1, s.TangentPart(centre, sum))
	report.Distance, report.LowerBound, report.Residual = math.Sqrt(square), math.Sqrt(bound), s.Length(pull)
	return report, nil
}

// log sets log to the logarithm to point i, starting from that of the last round.
func (c *problem[T]) log(log, centre dense.Matrix[T], i int) (geometry.Report, error) {
	hint := geometry.Hint[T]{Memory: c.hints.Row(i), Guess: c.far != nil && c.far[i] != 0}
	report, err := c.g.Log(log, centre, dense.Matrix[T](c.points[i]), hint)
	switch {
	case errors.Is(err, fault.ErrNoPath):
		return geometry.Report{}, geometry.NoPathBetween(c.heaviest, i)
	case err != nil:
		return report, fault.Wrap(err, ", on the way to ", fault.Item("points", i))
	case c.far != nil && report.Method.Far():
		c.far[i] = 1
	}
	return report, nil
}
