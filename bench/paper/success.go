package main

import (
	"fmt"
	"io"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/orthoframe/orthoframe/bench/internal/figure"
	"github.com/orthoframe/orthoframe/bench/internal/markdown"
	"github.com/orthoframe/orthoframe/bench/internal/pair"
)

const distanceLabel = "distance between the frames, as a fraction of the diameter"

// A sample holds the outcomes on St(2p,p), by metric and then by pair.
type sample struct {
	distances       []float64
	published, ours []cell
}

// success fits the chance of success to the distance on St(2p,p), and counts the
// default method's successes on the same pairs.
func (s *study) success(w io.Writer) error {
	var fits, counts strings.Builder
	radii := make([]plotter.XYs, len(upperBetas))
	betaHeader(w, "99% radius", upperBetas)
	markdown.Header(&counts, "Frames", "Pairs × metrics", "Solved by pseudo-backward", "Solved by the default", "Of those, proven shortest")
	for _, p := range []int{2, 4, 8, 16, 32} {
		x, err := s.sample(p)
		if err != nil {
			return err
		}
		name, models := fmt.Sprintf("St(%d,%d)", 2*p, p), make([]logistic, len(upperBetas))
		for j, c := range x.published {
			models[j] = fitLogistic(x.distances, c.successes())
			if r := models[j].radius(); !math.IsNaN(r) {
				radii[j] = append(radii[j], plotter.XY{X: float64(p), Y: r})
			}
		}
		markdown.Row(w, row(name, models, func(j int) string { return fmt.Sprintf("%.2f", models[j].radius()) })...)
		theirs, _ := tally(x.published)
		ours, certified := tally(x.ours)
		markdown.Row(&counts, name, fmt.Sprint(len(x.distances)*len(upperBetas)), fmt.Sprint(theirs), fmt.Sprint(ours), fmt.Sprint(certified))
		if p != 16 {
			continue
		}
		markdown.Row(&fits, row("R² of the fit on "+name, models, func(j int) string {
			return fmt.Sprintf("%.2f", models[j].rSquared(x.distances, x.published[j].successes()))
		})...)
		if err := s.save("success", 520, 300, []figure.Panel{x.plot(name, models)}); err != nil {
			return err
		}
	}
	fmt.Fprint(w, fits.String(), "\n", counts.String())

	p := figure.NewPanel("The 99% radius of the pseudo-backward scheme on St(2p,p)", "p", "fraction of the diameter")
	for j, beta := range upperBetas {
		p.Series(betaName(beta), styles[beta], radii[j])
	}
	p.Legend.Top = false
	p.X.Min, p.X.Max, p.X.Scale, p.X.Tick.Marker = 2, 32, plot.LogScale{}, figure.Ticks(2, 4, 8, 16, 32)
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = 0, 0.8, figure.Ticks(0, 0.2, 0.4, 0.6, 0.8)
	return s.save("radius", 420, 290, []figure.Panel{p})
}

// sample solves pairs whose distances are spread evenly over the diameter.
func (s *study) sample(p int) (sample, error) {
	count, ours := s.samples, auto
	if p > 16 { // to save time; further starts look for a shorter geodesic
		count, ours.Starts = (count+1)/2, 1
	}
	cases, pairs, distances := make([]pair.Case, count), make([]pair.Pair, count), make([]float64, count)
	for k := range pairs {
		cases[k] = pair.Case{N: 2 * p, P: p, Fraction: (float64(k) + 0.5) / float64(count)}
		pairs[k] = cases[k].Draw(uint64(k))
		distances[k] = pairs[k].Fraction()
	}
	cells, err := s.grid(pairs, []method{pseudoBackward(2), ours}, upperBetas)
	if err != nil {
		return sample{}, err
	}
	for j, c := range cells[1] {
		for k, o := range c {
			if !o.solved {
				fmt.Fprintf(s.progress, "\nthe default method failed at β = %g on %#v.Draw(%d)\n", upperBetas[j], cases[k], k)
			}
		}
	}
	return sample{distances, cells[0], cells[1]}, nil
}

// plot draws the shares that were solved, with the fitted models through the published method's.
func (x sample) plot(name string, models []logistic) figure.Panel {
	p := figure.NewPanel(fmt.Sprintf("Logarithms found, of %d random pairs on %s", len(x.distances), name), distanceLabel, "pairs solved (%)")
	p.Legend.Top, p.Legend.Left, p.Legend.XOffs, p.Legend.YOffs = false, true, 8, 14
	ours := x.shares(x.ours...)
	lines := make([]plot.Thumbnailer, len(models))
	marks := make([]plot.Thumbnailer, len(models))
	for j, m := range models {
		var curve plotter.XYs
		for i := 0; i <= 500 && !math.IsNaN(m.theta0); i++ {
			curve = append(curve, plotter.XY{X: float64(i) / 500, Y: 100 * m.at(float64(i)/500)})
		}
		s := styles[upperBetas[j]]
		lines[j], marks[j] = p.Line(s, 1.2, curve), p.Marks(s, x.shares(x.published[j]))
	}
	p.Legend.Add("default method, all five β", p.Line(figure.Black, 2.5, ours), p.Marks(figure.Black, ours))
	for j, beta := range upperBetas {
		p.Legend.Add("published method, "+betaName(beta), lines[j], marks[j])
	}
	p.X.Min, p.X.Max, p.X.Tick.Marker = 0, 1, figure.Ticks(0, 0.2, 0.4, 0.6, 0.8, 1)
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = -2, 102, figure.Ticks(0, 25, 50, 75, 100)
	return p
}

// shares returns the percentage solved in each fiftieth of the diameter, over all the cells.
func (x sample) shares(cells ...cell) (points plotter.XYs) {
	const bins = 50
	var solved, total [bins]float64
	for _, c := range cells {
		for k, y := range c.successes() {
			bin := min(int(x.distances[k]*bins), bins-1)
			solved[bin] += y
			total[bin]++
		}
	}
	for bin := range bins {
		if total[bin] > 0 {
			points = append(points, plotter.XY{X: (float64(bin) + 0.5) / bins, Y: 100 * solved[bin] / total[bin]})
		}
	}
	return points
}

// successes returns 1 for each pair that was solved, and 0 for the others.
func (c cell) successes() []float64 {
	y := make([]float64, len(c))
	for k, o := range c {
		if o.solved {
			y[k] = 1
		}
	}
	return y
}

func tally(cells []cell) (solved, certified int) {
	for _, c := range cells {
		for _, o := range c {
			if o.solved {
				solved++
			}
			if o.certified {
				certified++
			}
		}
	}
	return solved, certified
}
