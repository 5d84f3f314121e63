package main

import (
	"fmt"
	"image/color"
	"io"
	"math/rand/v2"

	"gonum.org/v1/plot/plotter"

	"github.com/orthoframe/orthoframe/bench/internal/figure"
	"github.com/orthoframe/orthoframe/bench/internal/markdown"
	"github.com/orthoframe/orthoframe/bench/internal/pair"
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/skew"
	"github.com/orthoframe/orthoframe/stiefel"
)

// region draws the (β, δ) for which the theorem holds, and sets its bound beside
// the backward iteration's rate just inside the edge.
func (s *study) region(w io.Writer) error {
	var edge plotter.XYs
	for i := 100; i <= 800; i++ {
		beta := float64(i) / 400
		edge = append(edge, plotter.XY{X: beta, Y: widest(beta)})
	}
	p := figure.NewPanel("Where the convergence theorem holds", "β", "δ")
	outline := p.Line(styles[0.8], 1.5, edge)
	outline.FillColor = color.NRGBA{0, 114, 178, 64}
	p.Legend.Add("admissible", outline)
	p.X.Min, p.X.Tick.Marker = 0, figure.Ticks(0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2)
	p.Y.Max, p.Y.Tick.Marker = 0.8, figure.Ticks(0, 0.2, 0.4, 0.6, 0.8)

	markdown.Header(w, "β", "Widest δ", "Bound on the rate at 0.9 of that δ", "Largest measured rate")
	for _, beta := range []float64{0.3, 0.4, 0.5, 0.6, 0.8, 1} {
		delta, measured := 0.9*widest(beta), 0.0
		for seed := range s.pairs {
			x, err := pairOfNorm(10, beta, delta, uint64(seed))
			if err != nil {
				return err
			}
			o, err := s.solve(x, beta, backward)
			if err != nil {
				return err
			} else if !o.solved {
				return fmt.Errorf("the backward iteration failed at β = %g, δ = %g, seed %d", beta, delta, seed)
			}
			for k := 1; k < len(o.residuals); k++ {
				if o.residuals[k-1] > 1e-9 { // below this, the subproblem's tolerance blurs the ratio
					measured = max(measured, o.residuals[k]/o.residuals[k-1])
				}
			}
		}
		bound, _ := stiefel.RateBound(beta, delta)
		markdown.Row(w, fmt.Sprint(beta), fmt.Sprintf("%.3f", widest(beta)), fmt.Sprintf("%.2f", bound), fmt.Sprintf("%.1e", measured))
	}
	return s.save("region", 400, 250, []figure.Panel{p})
}

// widest returns the upper end of the admissible δ, or 0 if there is none.
func widest(beta float64) float64 {
	low, high := 0.0, 1.0
	for range 40 {
		delta := (low + high) / 2
		if _, admissible := stiefel.RateBound(beta, delta); admissible {
			low = delta
		} else {
			high = delta
		}
	}
	return low
}

// pairOfNorm returns the ends of a random geodesic on St(2p,p) for which
// [A −Bᵀ; B 0] has the spectral norm delta.
func pairOfNorm(p int, beta, delta float64, seed uint64) (pair.Pair, error) {
	x := dense.New[float64](2*p, 2*p)
	x.Skew(dense.Of(pair.Gaussian(rand.New(rand.NewPCG(seed, 0)), 2*p, 2*p, 1)))
	x.View(p, p, p, p).Zero()
	var form skew.Form[float64]
	if err := form.FactorizeSkew(pair.Matrix(*x)); err != nil {
		return pair.Pair{}, err
	}
	x.Scale(delta/form.Angles()[0], x)
	u := mat.Identity[float64](2*p, p)
	v, err := stiefel.Exp(u, pair.Matrix(*x.View(0, 0, 2*p, p)), beta)
	return pair.Pair{U: u, V: v}, err
}
