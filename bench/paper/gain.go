package main

import (
	"fmt"
	"io"

	"gonum.org/v1/plot/plotter"

	"github.com/orthoframe/orthoframe/bench/internal/figure"
	"github.com/orthoframe/orthoframe/bench/internal/markdown"
	"github.com/orthoframe/orthoframe/bench/internal/pair"
)

// acceleration plots the fixed scheme's iterations over the accelerated one's, by distance.
func (s *study) acceleration(w io.Writer) error {
	betas := append([]float64{0.3}, upperBetas...)
	points := make([]plotter.XYs, len(betas))
	betaHeader(w, "Distance", betas)
	fractions := []float64{0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45}
	for _, fraction := range fractions {
		cells, err := s.grid(draw(pair.Case{N: 60, P: 30, Fraction: fraction}, s.pairs), []method{fixed, accelerated}, betas)
		if err != nil {
			return err
		}
		markdown.Row(w, row(fmt.Sprint(fraction), betas, func(j int) string {
			slow, slowSolved := cells[0][j].mean()
			fast, fastSolved := cells[1][j].mean()
			if min(slowSolved, fastSolved) < s.pairs {
				return fmt.Sprintf("✗ %d, %d", s.pairs-slowSolved, s.pairs-fastSolved)
			}
			points[j] = append(points[j], plotter.XY{X: fraction, Y: slow / fast})
			return fmt.Sprintf("%.1f", slow/fast)
		})...)
	}
	fmt.Fprintf(w, "\nEach cell has %d pairs. After ✗ come the failures of the fixed scheme and of the accelerated one.\n", s.pairs)

	p := figure.NewPanel("The gain from acceleration on St(60,30)", distanceLabel, "iterations, fixed / accelerated")
	for j, beta := range betas {
		p.Series(betaName(beta), styles[beta], points[j])
	}
	p.Legend.Left = true
	p.X.Min, p.X.Max, p.X.Tick.Marker = 0, 0.5, figure.Ticks(0, 0.1, 0.2, 0.3, 0.4, 0.5)
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = 0, max(p.Y.Max, 9), figure.Ticks(0, 1, 2, 4, 6, 8, 10, 12, 14, 16)
	return s.save("acceleration", 420, 290, []figure.Panel{p})
}

// timeGain plots the fixed scheme's time over the pseudo-backward one's, by sub-iterations.
func (s *study) timeGain(w io.Writer) error {
	c, methods := pair.Case{N: 80, P: 40, Fraction: 0.36}, []method{fixed}
	for k := 1; k <= 5; k++ {
		methods = append(methods, pseudoBackward(k))
	}
	pairs, runs := draw(c, (s.pairs+1)/2), (s.runs+1)/2
	times, err := s.timeGrid(pairs, methods, upperBetas, runs)
	if err != nil {
		return err
	}
	fmt.Fprintln(w, timingCaption(len(pairs), runs))
	betaHeader(w, "Sub-iterations", upperBetas)
	points := make([]plotter.XYs, len(upperBetas))
	for k := range methods {
		cells := row(fmt.Sprint(k), upperBetas, func(j int) string {
			if times[0][j].failed+times[k][j].failed > 0 {
				return "✗"
			}
			gain := times[0][j].seconds / times[k][j].seconds
			points[j] = append(points[j], plotter.XY{X: float64(k), Y: gain})
			return emphasise(fmt.Sprintf("%.2f", gain), k == fastest(times, j))
		})
		markdown.Row(w, cells...)
	}

	p := figure.NewPanel("The gain from sub-iterations on "+caseName(c), "sub-iterations", "time, fixed / pseudo-backward")
	for j, beta := range upperBetas {
		p.Series(betaName(beta), styles[beta], points[j])
	}
	p.X.Max, p.X.Tick.Marker = 6.5, figure.Ticks(0, 1, 2, 3, 4, 5) // with room for the legend
	p.Y.Min, p.Y.Tick.Marker = 0, figure.Ticks(0, 1, 2, 3, 4, 5, 6, 7, 8)
	return s.save("gain", 420, 290, []figure.Panel{p})
}
