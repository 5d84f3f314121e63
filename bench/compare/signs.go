package main

import (
	"fmt"

	"github.com/orthoframe/orthoframe/bench/internal/markdown"
	"github.com/orthoframe/orthoframe/bench/internal/pair"
	"github.com/orthoframe/orthoframe/bench/internal/timing"
	"github.com/orthoframe/orthoframe/stiefel"
)

func (b *bench) signs() error {
	return b.signsTable([]sample{{12, 6, 16}, {40, 10, 8}, {30, 20, 6}, {200, 30, 4}, {100, 50, 4}, {400, 100, 2}})
}

// signsTable gives the mean time of each kind of far pair at each β. Above ½ it adds the
// ratio to the mean time of all kinds at ½.
func (b *bench) signsTable(samples []sample) error {
	kinds := []struct {
		name string
		draw func(n, p int, seed uint64) pair.Pair
	}{{"two SVDs", pair.TwoSVDs}, {"graded", pair.Graded}, {"one sign", pair.OneSign}, {"independent", pair.Independent}}
	betas := []float64{stiefel.Canonical, 0.7, stiefel.Euclidean, 2}
	markdown.Header(b.out, "Frames", "Pairs", "β = 0.5", "0.7", "1", "2")
	race := timing.Race{Rounds: min(b.race.Rounds, 2), Budget: b.race.Budget} // one such call is long enough for a batch
	for _, s := range samples {
		means, unit := make([][4]float64, len(kinds)), 0.0
		for k, kind := range kinds {
			for seed := range uint64(s.count) {
				x, calls := kind.draw(s.n, s.p, seed), make([]func() error, len(betas))
				for i, beta := range betas {
					calls[i], _ = logCall[float64](x, beta, nil)
				}
				times, err := race.Run(calls...)
				if err != nil {
					return fmt.Errorf("%v, %s: %w", s, kind.name, err)
				}
				for i, t := range times {
					means[k][i] += t / float64(s.count)
				}
			}
			unit += means[k][0] / float64(len(kinds))
		}
		for k, kind := range kinds {
			cells := []string{s.String(), kind.name, markdown.Time(means[k][0])}
			for _, t := range means[k][1:] {
				cells = append(cells, markdown.Time(t)+", "+ratio(t/unit))
			}
			markdown.Row(b.out, cells...)
		}
	}
	return nil
}
