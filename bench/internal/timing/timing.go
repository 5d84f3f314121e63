// Package timing times calls side by side.
package timing

import "time"

// A Race runs calls in turn, round after round, so that a change in the
// machine's speed meets them all alike.
type Race struct {
	// Rounds is the most batches of each call.
	Rounds int
	// Batch is the length that a batch of short calls is filled to. Zero means one call.
	Batch time.Duration
	// Budget, unless zero, ends the race early, though not before two rounds.
	Budget time.Duration
}

// Run returns the seconds that each call took in its fastest batch, which is
// the least disturbed one. It stops at the first error.
func (r Race) Run(calls ...func() error) ([]float64, error) {
	best, begin := make([]float64, len(calls)), time.Now()
	for round := range r.Rounds {
		if round >= 2 && r.Budget > 0 && time.Since(begin) > r.Budget {
			break
		}
		for i, call := range calls {
			repeats := 1
			if round > 0 {
				repeats += int(r.Batch.Seconds() / max(best[i], 1e-8))
			}
			start := time.Now()
			for range repeats {
				if err := call(); err != nil {
					return nil, err
				}
			}
			if each := time.Since(start).Seconds() / float64(repeats); round == 0 || each < best[i] {
				best[i] = each
			}
		}
	}
	return best, nil
}
