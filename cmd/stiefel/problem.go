package main

import (
	"fmt"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

type matrix = mat.Dense[float64]

// A problem is the matrices of a call, made exact, and their manifold.
type problem struct {
	*stiefel.Manifold[float64]
	n, p                     int
	frames                   *sequence // none for a command that takes any matrix
	tangents                 []matrix  // at the first frame, or velocities, one at each
	frameFiles, tangentFiles inputs
}

// blank returns room for count results.
func (p *problem) blank(count int) format.Array { return format.NewArray(count, p.n, p.p) }

// nameOf names frame i for a message.
func (p *problem) nameOf(i int) string { return p.frameFiles.nameOf(i) }

// pose returns the problem of the inputs, with its manifold but not yet its matrices.
func (c *call) pose(all inputs) (p *problem, err error) {
	p = &problem{n: all[0].array().Rows, p: all[0].array().Cols}
	for _, in := range all {
		if count := in.array().Count; count > 1 && c.command.operands > 0 && in.role != asMatrix {
			return nil, fmt.Errorf("%s is a list of %d matrices, but %s takes one from each file", in.name, count, c.command.name)
		}
		if in.role.isTangent() {
			p.tangentFiles = append(p.tangentFiles, in)
		} else {
			p.frameFiles = append(p.frameFiles, in)
		}
	}
	if given, count := p.tangentFiles.count(), p.frameFiles.count(); c.velocities != "" && given != count {
		return nil, fmt.Errorf("%s has %s for %s", p.tangentFiles[0].name, plural(given, "tangent"), plural(count, "frame"))
	}
	if err := c.adoptMetric(p.tangentFiles); err != nil {
		return nil, err
	}
	if p.Manifold, err = c.manifold(p.n, p.p, c.solver); err != nil {
		return nil, explain(err, all[0].name)
	}
	return p, nil
}
