package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// field interpolates between frames at the sites of --sites.
func (c *call) field(p *problem) (result, error) {
	sites, err := c.loadSites(p)
	if err != nil {
		return result{}, err
	}
	known, count := float64(sites.Rows+sites.Cols+1), max(c.count, len(c.at.values)/sites.Cols)
	if err := c.reserveFrames(p, count, c.toAverage(p)+p.lists(5)*known+3*known*known); err != nil {
		return result{}, err
	}
	var field stiefel.Field[float64]
	c.beginMean(p)
	report, err := p.Fit(&field, p.frames.all(), sites)
	if errors.Is(err, mat.ErrShape) || err != nil && strings.Contains(err.Error(), "sites") {
		return result{}, fmt.Errorf("%s: %w", nameOfPath(c.sites), c.explainSolve(err, p))
	} else if err != nil {
		return result{}, c.explainSolve(err, p)
	}
	at := c.at.values
	if at == nil {
		at = evenly(slices.Min(sites.Data), slices.Max(sites.Data), count)
	}
	frames, err := c.evaluate(p, at, sites.Cols, field.At)
	if err != nil {
		return result{}, err
	}
	c.noteSpread(report, "one tangent space may fit them poorly between the sites")
	c.noteExtrapolation(sites, at)
	summary := fmt.Sprintf("%s of a field in %s through %d (%v, %s)",
		plural(count, "frame"), plural(sites.Cols, "parameter"), p.frames.count, c.metric, verdict(report))
	return newResult("frame", frames, summary, certifiedField(report.Certified), spreadField(report)), nil
}

// loadSites returns a row of parameters for each frame, and loads those of --at, site after site.
func (c *call) loadSites(p *problem) (matrix, error) {
	in, err := c.openNumbers(c.sites)
	if err != nil {
		return matrix{}, err
	}
	var at input
	if c.at.file != "" {
		if at, err = c.openNumbers(c.at.file); err != nil {
			return matrix{}, err
		}
	}
	count := p.frames.count
	fits := func(r format.Reading) bool { return r.Rows == count || r.Rows == 1 && r.Cols == count }
	sites, err := in.settle(fits, isPlain, func(r format.Reading) bool {
		return slices.ContainsFunc(at.readings, func(other format.Reading) bool { return isPlain(other) && other.Cols == r.Cols })
	})
	switch {
	case err != nil:
		return matrix{}, err
	case !fits(format.Reading{Array: sites}):
		return matrix{}, fmt.Errorf("%s is %d × %d, but --sites needs a row for each of the %d frames", in.name, sites.Rows, sites.Cols, count)
	}
	sites.Rows, sites.Cols = count, len(sites.Data)/count
	return sites.At(0), c.loadTargets(at, sites.Cols)
}

// loadTargets checks that --at, whose file if any is open, gives whole sites.
func (c *call) loadTargets(at input, parameters int) error {
	has := nameOfPath(c.sites) + " has " + plural(parameters, "parameter")
	switch given := len(c.at.values); {
	case c.count > 0 && parameters > 1:
		return usagef("--count spaces the values of one parameter, but %s; give the sites with --at", has)
	case given%parameters != 0:
		return usagef("--at has %s, but %s", plural(given, "value"), has)
	case c.at.file == "":
		return nil
	}
	fits := func(r format.Reading) bool {
		return r.Cols == parameters || isVector(r) && (parameters == 1 || r.Rows == parameters && r.Cols == 1)
	}
	a, err := at.settle(fits, isPlain, func(r format.Reading) bool { return parameters > 1 && r.Cols == parameters })
	if c.at.values = a.Data; err == nil && !fits(format.Reading{Array: a}) {
		return fmt.Errorf("%s is %d × %d, but --at needs a row for each site, and %s", at.name, a.Rows, a.Cols, has)
	}
	return err
}

// noteExtrapolation tells of the targets that lie beyond the range of some parameter.
func (c *call) noteExtrapolation(sites matrix, at []float64) {
	low, high := slices.Clone(sites.Row(0)), slices.Clone(sites.Row(0))
	for i := range sites.Rows {
		for j, x := range sites.Row(i) {
			low[j], high[j] = min(low[j], x), max(high[j], x)
		}
	}
	outside, example := 0, ""
	for site := range slices.Chunk(at, sites.Cols) {
		for j, x := range site {
			if isOutside(x, low[j], high[j]) {
				if outside++; outside == 1 {
					example = fmt.Sprintf("at %s, parameter %d is outside the sites' range, %g to %g", spell(site), j+1, low[j], high[j])
				}
				break
			}
		}
	}
	if outside > 0 {
		c.console.note("extrapolating %s: %s", plural(outside, "frame"), example)
	}
}

// spell writes a site as --at takes it.
func spell(site []float64) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(site), "[]"), " ", ",")
}
