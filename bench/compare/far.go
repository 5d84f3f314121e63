package main

import (
	"fmt"
	"slices"

	"github.com/orthoframe/orthoframe/bench/internal/markdown"
	"github.com/orthoframe/orthoframe/bench/internal/pair"
	"github.com/orthoframe/orthoframe/bench/internal/timing"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// A sample is a number of pairs, or of frames, on St(n,p).
type sample struct{ n, p, count int }

func (s sample) String() string { return fmt.Sprintf("St(%d,%d)", s.n, s.p) }

func (b *bench) far() error {
	samples := []sample{{12, 6, 40}, {64, 4, 40}, {100, 50, 5}}
	return b.farTable(samples, []float64{0.3, stiefel.Canonical, 0.75, stiefel.Euclidean})
}

// farTable times independent pairs beside a pair of the benchmark. It gives their
// mean time, so that the few slow ones count.
func (b *bench) farTable(samples []sample, betas []float64) error {
	markdown.Header(b.out, "Frames", "β", "Proven shortest", "Independent pair, mean", "Pair at 0.32", "Ratio")
	for _, s := range samples {
		frames, dst := pair.Frames(s.n, s.p, 2*s.count, 1), mat.New[float64](s.n, s.p)
		for _, beta := range betas {
			m, err := stiefel.New[float64](s.n, s.p, beta, nil)
			if err != nil {
				return err
			}
			var certified int
			all := func() error {
				certified = 0
				for x := range slices.Chunk(frames, 2) {
					report, err := m.Log(dst, x[0], x[1])
					if err != nil {
						return err
					}
					if report.Certified {
						certified++
					}
				}
				return nil
			}
			near, _ := logCall[float64](pair.Case{N: s.n, P: s.p, Fraction: 0.32}.Draw(1), beta, nil)
			t, err := b.race.Run(all, near)
			if err != nil {
				return fmt.Errorf("%v at β = %g: %w", s, beta, err)
			}
			each := t[0] / float64(s.count)
			markdown.Row(b.out, s.String(), fmt.Sprint(beta), fmt.Sprintf("%d%% of %d", 100*certified/s.count, s.count),
				markdown.Time(each), markdown.Time(t[1]), ratio(each/t[1]))
		}
	}
	return nil
}

func (b *bench) mean() error { return b.meanTable(sample{60, 10, 50}, 3) }

// meanTable times the canonical mean of random frames beside their table of
// distances, on one worker, for each seed from 1 on.
func (b *bench) meanTable(s sample, seeds uint64) error {
	markdown.Header(b.out, "Frames", "Seed", "Rounds", "Mean", "Distances", "Ratio")
	m, err := stiefel.New[float64](s.n, s.p, stiefel.Canonical, nil)
	if err != nil {
		return err
	}
	for seed := uint64(1); seed <= seeds; seed++ {
		var report stiefel.Report
		points, dst := pair.Frames(s.n, s.p, s.count, seed), mat.New[float64](s.n, s.p)
		mean := func() (err error) { report, err = m.Mean(dst, points, nil); return err }
		t, err := b.race.Run(mean, distancesCall(points, stiefel.Canonical, 1))
		if err != nil {
			return fmt.Errorf("%v with seed %d: %w", s, seed, err)
		}
		markdown.Row(b.out, fmt.Sprint(s.count, " on ", s), fmt.Sprint(seed), fmt.Sprint(report.Iterations),
			markdown.Time(t[0]), markdown.Time(t[1]), ratio(t[0]/t[1]))
	}
	return nil
}

type tailCase struct {
	sample
	beta float64
}

func (b *bench) tail() error {
	return b.tailTable([]tailCase{{sample{9, 8, 60}, 2}, {sample{16, 8, 60}, 0.5}, {sample{16, 8, 60}, 1}, {sample{14, 7, 60}, 2}})
}

// tailTable sets the slowest of many pairs from [pair.Flipped] beside their median.
func (b *bench) tailTable(cases []tailCase) error {
	markdown.Header(b.out, "Frames", "β", "Pairs", "Median", "Slowest", "Ratio")
	race := timing.Race{Rounds: b.race.Rounds, Budget: b.race.Budget} // one such call is long enough for a batch
	for _, c := range cases {
		calls := make([]func() error, c.count)
		for i := range calls {
			calls[i], _ = logCall[float64](pair.Flipped(c.n, c.p, uint64(i)), c.beta, nil)
		}
		t, err := race.Run(calls...)
		if err != nil {
			return fmt.Errorf("%v at β = %g: %w", c.sample, c.beta, err)
		}
		slices.Sort(t)
		median, slowest := (t[(c.count-1)/2]+t[c.count/2])/2, t[c.count-1]
		markdown.Row(b.out, c.String(), fmt.Sprint(c.beta), fmt.Sprint(c.count),
			markdown.Time(median), markdown.Time(slowest), ratio(slowest/median))
	}
	return nil
}
