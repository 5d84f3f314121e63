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
