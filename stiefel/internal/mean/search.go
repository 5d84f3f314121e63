package mean

import (
	"errors"
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/stiefel/internal/geometry"
)

// search looks for a better mean of spread points than the one in centre. It
// descends from every point of a very short list. Otherwise it descends from the
// best point of a sample, and then from points that are far from the means found
// so far. The samples have a fixed size, so time stays linear in the list.
func (c *problem[T]) search(centre *dense.Matrix[T], best geometry.Report) (geometry.Report, error) {
	const veryShort, remote = 12, 3
	w, count := &c.s.Work, len(c.points)
	defer w.Release(w.Mark())
	trial := w.Clone(centre)
	if every := c.sample(count, veryShort); every.count == 0 {
		for i := range every.all {
			if err := c.restart(centre, trial, &best, i); err != nil {
				return best, err
			}
		}
		return best, nil
	}
	// In few dimensions logarithms are cheap, and a point can be near the best mean.
	candidates, witnesses := c.sample(count, 24), c.sample(count, 128)
	if c.g.Facts().Dimension <= 6 {
		candidates, witnesses = c.sample(count, 64), c.sample(count, 512)
	} else if count > 24 {
		candidates = c.sample(count, 12)
	}
	start, err := c.medoid(candidates, witnesses)
	gaps := w.Vector(count) // from each candidate to the nearest mean or start
	for i := range gaps {
		gaps[i] = T(math.Inf(1))
	}
	for round := 0; err == nil && round <= remote; round++ {
		var next int
		if next, err = c.remotest(candidates, gaps, trial); round > 0 {
			start = next
		}
		if gaps[start] = 0; err == nil {
			err = c.restart(centre, trial, &best, start)
		}
	}
	return best, err
}

// restart descends from point i, in trial, and keeps the result in centre if it is
// clearly better. A descent that does not converge is passed over.
func (c *problem[T]) restart(centre, trial *dense.Matrix[T], best *geometry.Report, i int) error {
	defer c.s.Work.Release(c.s.Work.Mark())
	point := c.s.Point(c.points[i])
	trial.Copy(&point)
	report, err := c.descend(trial, &minimum[T]{centre, best.Distance})
	switch {
	case errors.Is(err, fault.ErrNoConvergence):
		trial.Copy(&point)
	case err != nil:
		return err
	case report.Distance < best.Distance-16*c.s.Tolerance:
		*best, best.Spread = report, true
		centre.Copy(trial)
	}
	return nil
}

// medoid returns the candidate with the least sum of distances to the witnesses, squared for a mean.
func (c *problem[T]) medoid(candidates, witnesses sample) (best int, _ error) {
	least := math.Inf(1)
	for i := range candidates.all {
		sum := 0.0
		for j, weight := range witnesses.all {
			d, err := c.distance(dense.Matrix[T](c.points[i]), j)
			if err != nil {
				return 0, err
			}
			if !c.Median {
				weight *= d
			}
			if sum += weight * d; sum > least {
				break
			}
		}
		if sum <= least {
			best, least = i, sum
		}
	}
	return best, nil
}

// remotest lowers the gaps to the distances from a new mean, and returns the candidate with the widest.
func (c *problem[T]) remotest(candidates sample, gaps []T, mean *dense.Matrix[T]) (best int, _ error) {
	widest := T(-1)
	for i := range candidates.all {
		d, err := c.distance(*mean, i)
		if err != nil {
			return 0, err
		}
		if gaps[i] = min(gaps[i], T(d)); gaps[i] > widest {
			best, widest = i, gaps[i]
		}
	}
	return best, nil
}

// distance returns that from a frame to point i, or +Inf where a local method finds none.
func (c *problem[T]) distance(from dense.Matrix[T], i int) (float64, error) {
	report, err := c.g.Log(dense.Matrix[T]{}, from, dense.Matrix[T](c.points[i]), geometry.Hint[T]{})
	if errors.Is(err, fault.ErrNoConvergence) {
		return math.Inf(1), nil
	}
	return report.Distance, err
}
