package command

import (
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/compute"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/load"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/prepare"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/report"
)

var transportCommand = command{
	Syntax: options.Syntax{Name: "transport", Synopsis: "POINT TANGENT VECTOR", Operands: 3, Flags: options.Geometry},
	brief:  "VECTOR, carried along the geodesic",
	details: `Writes the parallel transport of VECTOR, a tangent at POINT, along the geodesic
with velocity TANGENT. The result is tangent at the frame that exp gives.`,
	examples: []string{"a.csv tangent.csv vector.csv"},
	roles:    []load.Role{load.Frame, load.Tangent}, plan: prepare.Plan{Single: true}, work: transport,
}

func transport(c call.Call, p prepare.Problem) (report.Result, error) {
	carried, summary, err := compute.Along(c, p, p.Size(8, 64), func(dst matrix) error {
		return p.Transport(dst, p.Frames.At(0), p.Tangents.At(0), p.Tangents.At(1))
	})
	return report.New("tangent", carried, summary, report.Metric(p.Metric)...), err
}
