package mean

import "slices"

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

// A sample picks count points at even steps of the weights' running sum, so a
// heavy point may come more than once. With count 0 it is every point that has weight.
type sample struct {
	*weights
	count, points int
}

// all yields the index and the weight of each.
func (s sample) all(yield func(i int, weight float64) bool) {
	sum, taken := 0.0, 0
	for i := range s.points {
		weight := s.share(i)
		if sum += weight; s.count > 0 {
			picks := min(int(sum*float64(s.count)+0.5), s.count) - taken
			weight, taken = float64(picks)/float64(s.count), taken+picks
		}
		if weight > 0 && !yield(i, weight) {
			return
		}
	}
}

// sample returns at most so many points.
func (w *weights) sample(points, most int) sample {
	weighted := 0
	for i := range points {
		if w.share(i) > 0 {
			weighted++
		}
	}
	if weighted <= most {
		return sample{w, 0, points}
	}
	return sample{w, most, points}
}
