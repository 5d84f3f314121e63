package command

import (
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/load"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/prepare"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/report"
)

var medianCommand = command{
	Syntax: averageSyntax("median"),
	brief:  "the geometric median",
	details: `Writes the frame that minimises the weighted sum of the distances to the given
frames. A few outliers move it much less than they move the mean. A file may hold
a list of frames.`,
	examples: []string{"a.csv b.csv c.csv", "frames.npy --weights 1,2,1 -o median.csv"},
	roles:    []load.Role{load.Frame}, work: median,
}

func median(c call.Call, p prepare.Problem) (report.Result, error) {
	return average(c, p, p.Median, p.Size(float64(2*p.Frames.Count), 0), "mean")
}
