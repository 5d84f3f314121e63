package compute

import (
	"cmp"
	"fmt"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/advice"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/prepare"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/words"
)

// Along returns the matrix that follow computes along the geodesic of the first tangent,
// with so much memory, and the words that describe the geodesic.
func Along(c call.Call, p prepare.Problem, entries float64, follow func(dst matrix) error) (a format.Array, summary string, err error) {
	if err := c.Memory.Reserve(entries); err != nil {
		return a, "", err
	}
	a = p.Blank(1)
	norm, err := p.Norm(p.Frames.At(0), p.Tangents.At(0))
	err = cmp.Or(follow(a.At(0)), err)
	if err != nil {
		return a, "", advice.OnMatrix(err, p.Tangents.Name(0))
	}
	return a, fmt.Sprintf("along a geodesic of length %s (%v)", words.Length(norm), p.Metric), nil
}

// Evaluate returns the frame that at gives for each site, which is so many of the values.
func Evaluate(c call.Call, p prepare.Problem, values []float64, parameters int, at func(dst matrix, site []float64) error) (format.Array, error) {
	frames := p.Blank(len(values) / parameters)
	c.Console.Begin("interpolate", frames.Count)
	for i := range frames.Count {
		site := values[i*parameters : (i+1)*parameters]
		if err := at(frames.At(i), site); err != nil {
			return frames, fmt.Errorf("at %s: %w", words.Site(site), Explain(err, c.Options, p))
		}
		c.Console.Finish(1)
	}
	return frames, nil
}

// Evenly returns count values from first to last.
func Evenly(first, last float64, count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		share := float64(i) / float64(count-1)
		values[i] = min(max((1-share)*first+share*last, first), last)
	}
	return values
}
