package command

import (
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/compute"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/load"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/prepare"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/report"
)

var logCommand = command{
	Syntax: options.Syntax{
		Name: "log", Synopsis: "FROM TO", Operands: 2,
		Flags: flags([]options.Flag{options.Trace}, options.Solving, options.Geometry),
	},
	brief: "the tangent at FROM that reaches TO",
	details: `Writes the initial velocity of the shortest geodesic from FROM to TO. The report
gives its length. It says "not certified" if the geodesic is the shortest that
was found, but is not proven to be the shortest of all.`,
	examples: []string{"a.csv b.csv", "a.npy b.npy --metric euclidean -o tangent.npy", "a.csv b.csv --method shooting --trace --json"},
	roles:    []load.Role{load.Frame}, plan: prepare.Plan{Single: true}, work: logarithm,
}

func logarithm(c call.Call, p prepare.Problem) (report.Result, error) {
	tangent, r, err := compute.Log(c, p)
	return report.New("tangent", tangent, report.Describe(r, p.Metric, "iteration"), append(report.Metric(p.Metric), report.Fields(r)...)...), err
}
