package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/json"
	"github.com/orthoframe/orthoframe/stiefel"
)

func (c *call) checkWeights() error {
	weights := c.weights.values
	if i := slices.IndexFunc(weights, func(w float64) bool { return w < 0 }); i >= 0 {
		return c.weights.fault("--weights must not be negative, but weight %d is %g", i+1, weights[i])
	}
	if weights != nil && slices.Max(weights) == 0 {
		return c.weights.fault("--weights are all 0")
	}
	return nil
}

func (c *call) mean(p *problem) (result, error) {
	if err := c.loadOneEach("--weights", &c.weights, p); err != nil {
		return result{}, err
	}
	if err := cmp.Or(c.checkWeights(), c.reserve(c.toAverage(p))); err != nil {
		return result{}, err
	}
	mean := p.blank(1)
	c.beginMean(p)
	report, err := p.Mean(mean.At(0), p.frames.all(), c.weights.values)
	if err != nil {
		return result{}, c.explainSolve(err, p)
	}
	c.noteSpread(report, "they may have other means; this is the best that was found")
	summary := fmt.Sprintf("mean of %s at root mean square %s", plural(p.frames.count, "frame"), c.describe(report, "round"))
	return newResult("frame", mean, summary, append(reportFields(report), spreadField(report))...), nil
}

func (c *call) beginMean(p *problem) {
	c.console.show(progress{task: "mean", total: int64(p.frames.count), inRounds: true})
}

func (c *call) noteSpread(report stiefel.Report, consequence string) {
	if report.Spread {
		c.console.note("the frames are widely spread, so %s", consequence)
	}
}

func (c *call) checkComponents() error {
	if c.components == 0 {
		return usagef("pca needs --components K, the number of directions")
	}
	return nil
}

func (c *call) pca(p *problem) (result, error) {
	count := p.frames.count
	if c.components >= count {
		return result{}, fmt.Errorf("--components %d is more directions than the data hold: %d frames have at most %d", c.components, count, count-1)
	}
	side := float64(min(count, p.n*p.p))
	if err := c.reserve(c.toAverage(p) + p.lists(4*count+3*c.components) + 6*side*side); err != nil {
		return result{}, err
	}
	mean, directions, variances := p.blank(1), p.blank(c.components), make([]float64, c.components)
	directions.List = true
	each := make([]matrix, c.components)
	for k := range each {
		each[k] = directions.At(k)
	}
	c.beginMean(p)
	report, err := p.PCA(mean.At(0), each, variances, p.frames.all())
	if err != nil {
		return result{}, c.explainSolve(err, p)
	}
	c.noteSpread(report, "one tangent space may fit them poorly")
	var shown tally
	for _, variance := range variances {
		shown.add(func() string { return fmt.Sprintf("%.6g", variance) })
	}
	summary := fmt.Sprintf("%s of %d frames, with variance %v (%v, %s)",
		plural(c.components, "principal direction"), count, shown, c.metric, verdict(report))
	return result{array: directions, summary: summary, fields: []json.Field{
		{Name: "frame", Value: mean}, {Name: "directions", Value: directions}, {Name: "variances", Value: variances},
		certifiedField(report.Certified), spreadField(report),
	}}, nil
}
