package stiefel

import (
	"errors"
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// Mean sets dst to the weighted Riemannian mean of the points: the frame at which
// Σ wᵢ·Log(dst, pointsᵢ) = 0. Nil weights mean equal ones; others need not sum to 1.
//
// It descends Σ wᵢ·d(dst, pointsᵢ)² from the frame nearest to Σ wᵢ·pointsᵢ. Points
// that are clustered have one mean, found in a few rounds. Points spread over the
// manifold can have several, and the result is then the one that the descent reaches.
func (m *Manifold[T]) Mean(dst mat.Dense[T], points []mat.Dense[T], weights []float64) (Report, error) {
	w := &m.work
	defer w.Release(w.Mark())
	if err := m.shaped("stiefel: dst", dense.Of(dst)); err != nil {
		return Report{}, err
	}
	if err := m.checkPoints(points); err != nil {
		return Report{}, err
	}
	c := cloud[T]{Manifold: m, points: points, weights: weights}
	if err := c.weigh(); err != nil {
		return Report{}, err
	}
	c.hints = w.Matrix(len(points), 2*m.p*m.p)
	c.hints.Zero()

	pull := m.blank(w.Matrix(m.n, m.p))
	c.centroid(pull.u)
	report, err := c.descend(pull)
	if errors.Is(err, ErrNoPath) { // the centroid of rotations can be a reflection
		pull.u.Copy(dense.Of(points[c.heaviest]))
		report, err = c.descend(pull)
	}
	if err == nil {
		dense.Of(dst).Copy(pull.u)
	}
	return report, err
}

// A cloud is the weighted points of one mean.
type cloud[T mat.Float] struct {
	*Manifold[T]
	points   []mat.Dense[T]
	weights  []float64
	heaviest int
	total    float64          // of the weights, in units of the heaviest
	hints    *dense.Matrix[T] // a row for each point: see series.Solver.Solve
}

// weigh checks the weights and sums them.
func (c *cloud[T]) weigh() error {
	if c.weights == nil {
		c.total = float64(len(c.points))
		return nil
	}
	if len(c.weights) != len(c.points) {
		return fault.New(mat.ErrShape, "stiefel: there are ", len(c.weights), " weights for ", len(c.points), " points")
	}
	for i, weight := range c.weights {
		switch {
		case math.IsNaN(weight) || math.IsInf(weight, 0):
			return fault.New(mat.ErrNonFinite, "stiefel: weights[", i, "] is ", weight)
		case weight < 0:
			return fault.New(ErrParameter, "stiefel: weights[", i, "] is ", weight, "; it must not be negative")
		case weight > c.weights[c.heaviest]:
			c.heaviest = i
		}
	}
	if c.weights[c.heaviest] == 0 {
		return fault.New(ErrParameter, "stiefel: weights are all 0")
	}
	for _, weight := range c.weights {
		c.total += weight / c.weights[c.heaviest]
	}
	return nil
}

// share returns the weight of point i, where all sum to 1.
func (c *cloud[T]) share(i int) float64 {
	if c.weights == nil {
		return 1 / c.total
	}
	return c.weights[i] / c.weights[c.heaviest] / c.total
}

// centroid sets dst to the frame nearest to the weighted sum, or to the heaviest
// point if the points cancel. Unless they are clustered, it then nudges that frame.
func (c *cloud[T]) centroid(dst *dense.Matrix[T]) {
	dst.Zero()
	for i, x := range c.points {
		dst.Add(T(c.share(i)), dense.Of(x))
	}
	if dst.Norm() < 0.01 || c.polar(pointName, dst, dst) != nil {
		dst.Copy(dense.Of(c.points[c.heaviest]))
	} else if c.svd.Values()[c.p-1] > 0.85 { // the points are clustered
		return
	}
	// Scattered points with a symmetry, such as lying on one great circle, can
	// hold the descent on a saddle. An irregular nudge breaks the symmetry.
	size := 0.05 / math.Sqrt(float64(len(dst.Data)))
	for i := range dst.Data {
		dst.Data[i] += T(size * math.Sin(float64(i+1)*float64(i+1)))
	}
	c.polish(dst, c.work.Clone(dst), c.defect(dst))
}

// descend moves the frame pull.u to the mean, by gradient steps whose size is
// that of Barzilai and Borwein (1988).
func (c *cloud[T]) descend(pull split[T]) (Report, error) {
	w, tolerance := &c.work, c.opts.Tolerance
	defer w.Release(w.Mark())
	rounds := c.opts.given.MaxIterations
	fill(&rounds, defaultIterations)
	before := c.blank(w.Matrix(c.n, c.p))
	step := c.blank(before.u)
	last, size := Report{Distance: math.Inf(1), Residual: math.Inf(1)}, 1.0
	for round := 1; ; round++ {
		report, err := c.gather(pull)
		report.Iterations = round
		// Each logarithm is off by about the tolerance, so their sum can stall just above it.
		stalled := c.opts.given.Tolerance == 0 && report.Residual <= 16*tolerance && report.Residual > last.Residual/2
		if err != nil || report.Residual <= tolerance || stalled {
			return report, err
		}
		if round == rounds {
			return report, fault.New(ErrNoConvergence, "stiefel: no convergence: the mean stopped at residual ",
				report.Residual, " in round ", round)
		}
		if report.Distance > last.Distance+16*tolerance {
			size /= 3 // go back, and take less of the same step
		} else {
			if round > 1 {
				kept := c.inner(pull, before) / (last.Residual * last.Residual)
				size = min(max(size/max(1-kept, 0.25), 0.05), 8)
			}
			last = report
			before.u.Copy(pull.u)
			before.inner.Copy(pull.inner)
			before.normal.Copy(pull.normal)
		}
		step.inner.Scale(T(size), before.inner)
		step.normal.Scale(T(size), before.normal)
		if err := c.exp(pull.u, step); err != nil {
			return report, err
		}
	}
}

// gather sets pull to the weighted sum of the logarithms at pull.u.
func (c *cloud[T]) gather(pull split[T]) (Report, error) {
	w := &c.work
	defer w.Release(w.Mark())
	c.polish(pull.u, w.Clone(pull.u), c.defect(pull.u)) // keeps rounding from building up
	pull.normal.Zero()
	report, square, bound, spoke := noLogarithms(), 0.0, 0.0, w.Matrix(c.n, c.p)
	for i, x := range c.points {
		share := c.share(i)
		if share == 0 {
			continue
		}
		err := c.log(spoke, pull.u, dense.Of(x), c.hints.Row(i))
		if errors.Is(err, ErrNoPath) {
			return Report{}, noPathBetween(c.heaviest, i)
		} else if err != nil {
			return c.progress.Report, fault.Wrap(err, ", on the way to points[", i, "]")
		}
		pull.normal.Add(T(share), spoke)
		square += share * c.progress.Distance * c.progress.Distance
		bound += share * c.progress.LowerBound * c.progress.LowerBound
		report.include(c.progress.Report)
	}
	pull.inner.Copy(c.tangentPart(pull.u, pull.normal).inner)
	report.Distance, report.Residual = math.Sqrt(square), c.length(pull)
	report.LowerBound = math.Sqrt(bound)
	return report, nil
}
