package main

import (
	"fmt"
	"io"
	"runtime"

	"github.com/orthoframe/orthoframe/bench/internal/markdown"
	"github.com/orthoframe/orthoframe/bench/internal/pair"
	"github.com/orthoframe/orthoframe/bench/internal/timing"
	"github.com/orthoframe/orthoframe/stiefel"
)

// tableMethods are the six of the paper's Table 1, and then the library's own.
var tableMethods = []method{fixed, pseudoBackward(1), pseudoBackward(2), accelerated, shooting(3), shooting(5), auto}

// table is the paper's Table 1.
func (s *study) table(w io.Writer) error {
	fmt.Fprintln(w, "Milliseconds.", timingCaption(s.pairs, s.runs))
	for _, c := range pair.Cases {
		times, err := s.timeGrid(draw(c, s.pairs), tableMethods, pair.Betas, s.runs)
		if err != nil {
			return err
		}
		published, ours := times[:len(times)-1], times[len(times)-1]
		betaHeader(w, caseName(c), pair.Betas)
		for i, how := range tableMethods {
			markdown.Row(w, row(how.name, pair.Betas, func(j int) string {
				text := emphasise(markdown.Number(1e3*times[i][j].seconds), i == fastest(published, j))
				return withFailures(text, times[i][j].failed, s.pairs)
			})...)
		}
		markdown.Row(w, row("fastest published / default", pair.Betas, func(j int) string {
			best := fastest(published, j)
			if best < 0 || ours[j].failed > 0 {
				return "✗"
			}
			return fmt.Sprintf("%.1f×", published[best][j].seconds/ours[j].seconds)
		})...)
	}
	return nil
}

// iterations is Table 1 in iterations, which do not depend on the machine.
func (s *study) iterations(w io.Writer) error {
	fmt.Fprintf(w, "Mean iterations over %d pairs.\n", s.pairs)
	for _, c := range pair.Cases {
		cells, err := s.grid(draw(c, s.pairs), tableMethods, pair.Betas)
		if err != nil {
			return err
		}
		betaHeader(w, caseName(c), pair.Betas)
		for i, how := range tableMethods {
			markdown.Row(w, row(how.name, pair.Betas, func(j int) string {
				mean, solved := cells[i][j].mean()
				return withFailures(fmt.Sprintf("%.1f", mean), s.pairs-solved, s.pairs)
			})...)
		}
	}
	return nil
}

// A lap is the mean time over the pairs that a method solved, and the number of the others.
type lap struct {
	seconds float64
	failed  int
}

// timeGrid is grid for times: on one core, the least of several runs of each
// pair, with the methods taking turns. A pair that fails is not timed.
func (s *study) timeGrid(pairs []pair.Pair, methods []method, betas []float64, runs int) ([][]lap, error) {
	cells, err := s.grid(pairs, methods, betas)
	if err != nil {
		return nil, err
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	laps, dst := make([][]lap, len(methods)), pairs[0].U.Clone()
	for j, beta := range betas {
		var calls []func() error
		manifolds := make([]*stiefel.Manifold[float64], len(methods))
		for i, how := range methods {
			if manifolds[i], err = stiefel.New[float64](dst.Rows, dst.Cols, beta, &how.Options); err != nil {
				return nil, err
			}
		}
		var owners []int
		for k, x := range pairs {
			for i, m := range manifolds {
				if cells[i][j][k].solved {
					calls = append(calls, func() error { _, err := m.Log(dst, x.U, x.V); return err })
					owners = append(owners, i)
				}
			}
		}
		times, err := timing.Race{Rounds: runs}.Run(calls...)
		if err != nil {
			return nil, err
		}
		totals := make([]float64, len(methods))
		for call, i := range owners {
			totals[i] += times[call]
		}
		for i, total := range totals {
			_, solved := cells[i][j].mean()
			laps[i] = append(laps[i], lap{total / float64(solved), len(pairs) - solved})
		}
		s.tick()
	}
	return laps, nil
}

// fastest returns the row with the least time and no failure in column j, or −1.
func fastest(laps [][]lap, j int) int {
	best := -1
	for i := range laps {
		if laps[i][j].failed == 0 && (best < 0 || laps[i][j].seconds < laps[best][j].seconds) {
			best = i
		}
	}
	return best
}

func timingCaption(pairs, runs int) string {
	return fmt.Sprintf("The mean over %d pairs of the least of %d runs, on one core: %s.", pairs, runs, markdown.Machine())
}

func emphasise(text string, bold bool) string {
	if bold {
		return "**" + text + "**"
	}
	return text
}

func withFailures(text string, failed, total int) string {
	switch failed {
	case 0:
		return text
	case total:
		return "✗"
	}
	return fmt.Sprintf("%s (%d ✗)", text, failed)
}
