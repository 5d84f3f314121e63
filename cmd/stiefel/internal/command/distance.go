package command

import (
	"fmt"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/capacity"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/compute"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/load"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/prepare"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/report"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/words"
)

var (
	paired      = options.Declare("paired", "", "compare frame i of A with frame i of B, or with B's only frame", options.Switch)
	consecutive = options.Declare("consecutive", "", "compare each frame with the next", options.Switch)
)

var distanceCommand = command{
	Syntax: options.Syntax{
		Name: "distance", Synopsis: "A B [C ...]", Check: checkDistance,
		Flags:  flags([]options.Flag{paired.Flag, consecutive.Flag, options.Trace}, options.Solving, options.Geometry),
		Rivals: []options.Rivals{{One: "paired", Other: "consecutive", Reason: "ask for different pairs"}},
	},
	brief: "one number, or a matrix for more frames",
	details: `Writes the length of the shortest geodesic between two frames. For more frames it
writes the matrix of all their distances. A file may hold a list of frames. With
--paired or --consecutive the result is a vector, with a distance for each pair.`,
	examples: []string{
		"a.csv b.csv --beta 1", "frames.npy --align signs -o distances.csv",
		"--paired a.csv frames.npy", "--consecutive poses.txt --columns 2-5 --quaternion xyzw",
	},
	roles: []load.Role{load.Frame}, plan: prepare.Plan{Least: 2, Pair: distancePairs}, work: distance,
}

func checkDistance(o options.Options) error {
	if n := len(o.Operands); paired.In(o) && n != 2 {
		return options.Usagef("--paired takes two files, but got %s", lex.Plural(n, "argument"))
	}
	return nil
}

func distancePairs(o options.Options, frames load.List) (prepare.Pairing, error) {
	pairs := prepare.WithFirst(frames.Count)
	if consecutive.In(o) {
		pairs = prepare.WithNext(frames.Count)
	} else if paired.In(o) {
		a, b := frames.Files[0], frames.Files[1]
		m, n := a.Content().Count, b.Content().Count
		if m != n && min(m, n) > 1 {
			return pairs, fmt.Errorf("--paired needs lists of one length, or a single frame, but %s has %d frames and %s has %d", a.Name, m, b.Name, n)
		}
		pairs = prepare.Across(m, n)
	}
	pairs.Independent = frames.Count > 2 || paired.In(o) || consecutive.In(o)
	return pairs, nil
}

func distance(c call.Call, p prepare.Problem) (report.Result, error) {
	switch {
	case paired.In(c.Options) || consecutive.In(c.Options):
		return distanceSeries(c, p)
	case p.Frames.Count > 2:
		return distanceMatrix(c, p)
	}
	_, r, err := compute.Log(c, p)
	number := format.Array{Count: 1, Rows: 1, Cols: 1, Data: []float64{r.Distance}}
	return report.Result{Array: number, Fields: report.Fields(r), Summary: report.Describe(r, p.Metric, "iteration")}, err
}

func distanceMatrix(c call.Call, p prepare.Problem) (report.Result, error) {
	count := p.Frames.Count
	if err := capacity.CheckSize(1, count, count); err != nil {
		return report.Result{}, err
	}
	pairs := prepare.WithAll(count)
	if err := c.Memory.Reserve(float64(count*count) + compute.ToMeasure(c.Options, p, pairs.Count)); err != nil {
		return report.Result{}, err
	}
	all := format.NewArray(1, count, count)
	r, err := compute.Distances(c, p, pairs, func(k int, distance float64) {
		i, j := pairs.At(k)
		all.Data[i*count+j], all.Data[j*count+i] = distance, distance
	})
	summary := fmt.Sprintf("distances between %d frames%s %s", count, howAligned(c.Align), report.Verdict(r, p.Metric))
	return report.New("distances", all, summary, report.Certified(r)), err
}

// distanceSeries returns a vector with a distance for each of the problem's pairs.
func distanceSeries(c call.Call, p prepare.Problem) (report.Result, error) {
	count := p.Pairs.Count
	if err := c.Memory.Reserve(float64(count) + compute.ToMeasure(c.Options, p, count)); err != nil {
		return report.Result{}, err
	}
	distances := format.NewArray(1, count, 1)
	distances.Vector = true
	r, err := compute.Distances(c, p, p.Pairs, func(k int, distance float64) { distances.Data[k] = distance })
	summary := fmt.Sprintf("distances of %s%s, at most %s %s",
		lex.Plural(count, "pair"), howAligned(c.Align), words.Length(slices.Max(distances.Data)), report.Verdict(r, p.Metric))
	return report.New("distances", distances, summary, report.Certified(r)), err
}

func howAligned(kind options.Alignment) string {
	if kind == options.Unaligned {
		return ""
	}
	return fmt.Sprint(", each pair aligned by ", kind)
}
