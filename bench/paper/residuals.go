package main

import (
	"errors"
	"fmt"
	"io"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/orthoframe/orthoframe/bench/internal/figure"
	"github.com/orthoframe/orthoframe/bench/internal/markdown"
	"github.com/orthoframe/orthoframe/bench/internal/pair"
	"github.com/orthoframe/orthoframe/stiefel"
)

var (
	// curveBetas are few enough to tell apart in a plot of residuals.
	curveBetas = []float64{0.3, 0.5, 0.6, 0.8, 1}
	// upperBetas are the metrics of the paper's logistic fits.
	upperBetas = []float64{0.6, 0.7, 0.8, 0.9, 1}
)

// residuals sets the accelerated scheme beside the fixed one at three distances.
func (s *study) residuals(w io.Writer) error {
	methods, rows := []method{fixed, accelerated}, make([][]figure.Panel, 2)
	betaHeader(w, "Iterations on St(120,50)", curveBetas)
	for _, fraction := range []float64{0.03, 0.19, 0.37} {
		cells, err := s.grid(draw(pair.Case{N: 120, P: 50, Fraction: fraction}, 1), methods, curveBetas)
		if err != nil {
			return err
		}
		for i, how := range methods {
			rows[i] = append(rows[i], curves(w, fmt.Sprint(how.name, " at ", fraction), cells[i], 60, i == 1 && len(rows[i]) == 0))
		}
	}
	return s.save("residuals", 680, 400, rows...)
}

// subIterations shows the pseudo-backward scheme approach the backward one.
func (s *study) subIterations(w io.Writer) error {
	c, methods := pair.Case{N: 80, P: 30, Fraction: 0.16}, []method{fixed, pseudoBackward(1), pseudoBackward(2), backward}
	cells, err := s.grid(draw(c, 1), methods, curveBetas)
	if err != nil {
		return err
	}
	betaHeader(w, "Iterations on "+caseName(c), curveBetas)
	var panels []figure.Panel
	for i, how := range methods {
		panels = append(panels, curves(w, how.name, cells[i], 20, i == 3))
	}
	return s.save("subiterations", 560, 380, panels[:2], panels[2:])
}

// subproblem runs both of its algorithms on one rotation of order 80.
func (s *study) subproblem(w io.Writer) error {
	const p = 40
	v := pair.Rotation(2*p, 0.36*2*math.Sqrt(p), 0)
	betaHeader(w, "Iterations on SO(80)", curveBetas)
	var panels []figure.Panel
	for i, how := range []method{{"Algorithm 4.2", accelerated.Options}, {"shooting, 5 points", shooting(5).Options}} {
		var cells []cell
		for _, beta := range curveBetas {
			var o outcome
			how.Trace = o.watch(s.patience)
			_, _, err := stiefel.QuasiGeodesic(v, p, beta, &how.Options)
			if err != nil && !errors.Is(err, stiefel.ErrNoConvergence) {
				return err
			}
			o.solved = err == nil
			cells = append(cells, cell{o})
		}
		panels = append(panels, curves(w, how.name, cells, 40, i == 1))
	}
	return s.save("subproblem", 560, 240, panels)
}

// curves plots the residuals of one solve at each of curveBetas, up to the
// iteration last, and writes a row of their iteration counts.
func curves(w io.Writer, title string, cells []cell, last int, legend bool) figure.Panel {
	markdown.Row(w, row(title, cells, func(j int) string { return cells[j][0].steps() })...)
	p := figure.NewPanel(title, "iteration", "residual / first residual")
	for j, beta := range curveBetas {
		residuals := cells[j][0].residuals
		var points plotter.XYs
		for k, r := range residuals[:min(len(residuals), last)] {
			if r > 0 {
				points = append(points, plotter.XY{X: float64(k + 1), Y: math.Log10(r / residuals[0])})
			}
		}
		name := ""
		if legend && len(points) > 0 {
			name = betaName(beta)
		}
		p.Series(name, styles[beta], points)
	}
	end := float64(last)
	p.X.Min, p.X.Max, p.X.Tick.Marker = 0, end, figure.Ticks(0, end/4, end/2, 3*end/4, end)
	p.Y.Min, p.Y.Max = -14, 1
	p.Y.Tick.Marker = plot.ConstantTicks{{Value: 0, Label: "1"}, {Value: -4, Label: "1e-4"}, {Value: -8, Label: "1e-8"}, {Value: -12, Label: "1e-12"}}
	return p
}
