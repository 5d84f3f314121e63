package main

import (
	"fmt"

	"github.com/orthoframe/orthoframe/stiefel"
)

func (c *call) interpolate(p *problem) (result, error) {
	times, at, err := c.parameters(p)
	if err != nil {
		return result{}, err
	}
	kind, name := stiefel.Piecewise, "piecewise geodesic"
	if c.smooth {
		kind, name = stiefel.Smooth, "smooth"
	}
	c.console.beginLogarithms(len(p.frames) - 1)
	var curve stiefel.Curve[float64]
	report, err := p.Interpolate(&curve, p.frames, times, kind)
	if err != nil {
		return result{}, c.explainSolve(err, p)
	}
	c.console.begin("interpolate", len(at))
	frames := p.blank(len(at))
	for i, t := range at {
		if err := curve.At(frames.At(i), t); err != nil {
			return result{}, fmt.Errorf("at %g: %w", t, c.explainSolve(err, p))
		}
		c.console.finishPart()
	}
	summary := fmt.Sprintf("%s on a %s curve through %d (beta %g, %s)",
		plural(len(at), "frame"), name, len(p.frames), c.beta, verdict(report))
	return newResult("frame", frames, summary, certifiedField(report.Certified)), nil
}

func (c *call) checkCurveFlags() error {
	switch {
	case c.given["at"] == c.given["count"]:
		return usagef("interpolate needs either --at or --count")
	case c.count == 1:
		return usagef("--count includes both ends of the curve, so it must be at least 2")
	}
	for i := 1; i < len(c.times); i++ {
		if c.times[i] <= c.times[i-1] {
			return usagef("--times must increase, but value %d is %g, after %g", i+1, c.times[i], c.times[i-1])
		}
	}
	return nil
}

// parameters returns the parameter values of the given frames and of those to be written.
func (c *call) parameters(p *problem) (times, at []float64, err error) {
	if err := checkOneEach("--times", c.times, p); err != nil {
		return nil, nil, err
	}
	if err := checkSize(max(c.count, len(c.at)), p.n, p.p); err != nil {
		return nil, nil, usageError{err}
	}
	if times = c.times; times == nil {
		for i := range p.frames {
			times = append(times, float64(i))
		}
	}
	first, last := times[0], times[len(times)-1]
	for _, t := range c.at {
		if t < first || t > last {
			return nil, nil, usagef("--at %g is outside the curve, which runs from %g to %g", t, first, last)
		}
	}
	at = c.at
	for i := range c.count {
		share := float64(i) / float64(c.count-1)
		at = append(at, min(max((1-share)*first+share*last, first), last))
	}
	return times, at, nil
}
