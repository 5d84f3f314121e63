package command

import (
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/compute"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/load"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/prepare"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/report"
)

var expCommand = command{
	Syntax: options.Syntax{Name: "exp", Synopsis: "POINT TANGENT", Operands: 2, Flags: flags([]options.Flag{options.SameLayout}, options.Geometry)},
	brief:  "the frame that TANGENT reaches",
	details: `Follows the geodesic from POINT with velocity TANGENT, and writes the frame at
time 1. This undoes log if the metric is the same. A tangent that was written by
log --json records its metric.`,
	examples: []string{"a.csv tangent.csv", "a.npy tangent.npy --beta 1 -o b.npy"},
	roles:    []load.Role{load.Frame, load.Tangent}, plan: prepare.Plan{Single: true}, work: exponential,
}

func exponential(c call.Call, p prepare.Problem) (report.Result, error) {
	frame, summary, err := compute.Along(c, p, p.Size(4, 32), func(dst matrix) error { return p.Exp(dst, p.Frames.At(0), p.Tangents.At(0)) })
	return report.New("frame", frame, summary), err
}
