package main

import (
	"cmp"
	"fmt"
	"math"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/stiefel"
)

func (c *call) interpolate(p *problem) (result, error) {
	if c.sites != "" {
		return c.field(p)
	}
	times, err := c.curveTimes(p)
	if err != nil {
		return result{}, err
	}
	kind, name, slots := stiefel.Piecewise, "piecewise geodesic", 2 // the matrices that a curve keeps for each frame
	if c.smooth {
		kind, name, slots = stiefel.Smooth, "smooth", 5
	} else if c.velocities != "" {
		name, slots = "Hermite", 5
	}
	count := max(c.count, len(c.at.values))
	if err := c.reserveFrames(p, count, p.lists(2*slots*p.frames.count+2*slots)+header*float64(p.frames.count)+c.toSolve(p)); err != nil {
		return result{}, err
	}
	c.console.begin("geodesics", p.frames.count-1)
	var curve stiefel.Curve[float64]
	var report stiefel.Report
	if c.velocities != "" {
		report, err = p.Hermite(&curve, p.frames.all(), p.tangents, times)
	} else {
		report, err = p.Interpolate(&curve, p.frames.all(), times, kind)
	}
	if err != nil {
		return result{}, c.explainSolve(err, p)
	}
	at := c.at.values
	if at == nil {
		at = evenly(times[0], times[len(times)-1], count)
	}
	frames, err := c.evaluate(p, at, 1, func(dst matrix, t []float64) error { return curve.At(dst, t[0]) })
	summary := fmt.Sprintf("%s on a %s curve through %d (%v, %s)", plural(count, "frame"), name, p.frames.count, c.metric, verdict(report))
	r := newResult("frame", frames, summary, certifiedField(report.Certified))
	if c.given["times"] || c.given["times-column"] {
		r.times = at
	}
	return r, err
}

// reserveFrames checks that so many results can be held, beside other entries, and read back.
func (c *call) reserveFrames(p *problem, count int, beside float64) error {
	if err := checkSize(count, p.n, p.p); err != nil {
		return usageError{err}
	}
	return c.reserve(p.lists(count) + float64(count) + beside)
}

// evaluate returns a frame for each site, which is so many of the values.
func (c *call) evaluate(p *problem, values []float64, parameters int, at func(dst matrix, site []float64) error) (format.Array, error) {
	frames := p.blank(len(values) / parameters)
	c.console.begin("interpolate", frames.Count)
	for i := range frames.Count {
		site := values[i*parameters : (i+1)*parameters]
		if err := at(frames.At(i), site); err != nil {
			return frames, fmt.Errorf("at %s: %w", spell(site), c.explainSolve(err, p))
		}
		c.console.finish(1)
	}
	return frames, nil
}

func (c *call) checkCurveFlags() error {
	switch {
	case c.given["at"] == c.given["count"]:
		return usagef("interpolate needs either --at or --count")
	case c.count == 1:
		return usagef("--count includes both ends of the curve, so it must be at least 2")
	}
	return c.checkTimes()
}

func (c *call) checkTimes() error {
	for times, i := c.times.values, 1; i < len(times); i++ {
		if times[i] <= times[i-1] {
			return c.times.fault("--times must increase, but value %d is %s, after %s", i+1, moment(times[i]), moment(times[i-1]))
		}
	}
	return nil
}

// curveTimes returns the parameter values of the given frames, once it has
// loaded those of --at and checked that they lie between.
func (c *call) curveTimes(p *problem) ([]float64, error) {
	if err := c.loadOneEach("--times", &c.times, p); err != nil {
		return nil, err
	}
	if err := cmp.Or(c.checkTimes(), c.loadVector("--at", &c.at, 0)); err != nil {
		return nil, err
	}
	times := c.times.values
	if c.given["times-column"] {
		times = p.frameFiles.times()
		for i := 1; i < len(times); i++ {
			if times[i] <= times[i-1] {
				return nil, fmt.Errorf("the times must increase, but %s is at %s, after %s", p.nameOf(i), moment(times[i]), moment(times[i-1]))
			}
		}
	} else if times == nil {
		times = make([]float64, p.frames.count)
		for i := range times {
			times[i] = float64(i)
		}
	}
	first, last := times[0], times[len(times)-1]
	for i, t := range c.at.values {
		if isOutside(t, first, last) {
			return nil, c.at.fault("--at %s is outside the curve, which runs from %s to %s", moment(t), moment(first), moment(last))
		}
		c.at.values[i] = min(max(t, first), last)
	}
	return times, nil
}

// isOutside reports whether x is beyond a range by more than a few roundings.
func isOutside(x, low, high float64) bool {
	slack := 0x1p-49 * max(math.Abs(low), math.Abs(high))
	return x < low-slack || x > high+slack
}

// evenly returns count values from first to last.
func evenly(first, last float64, count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		share := float64(i) / float64(count-1)
		values[i] = min(max((1-share)*first+share*last, first), last)
	}
	return values
}
