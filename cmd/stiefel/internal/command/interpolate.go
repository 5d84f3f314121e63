package command

import (
	"errors"
	"fmt"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/advice"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/compute"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/load"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/prepare"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/report"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

var (
	at         = options.Declare("at", "T,...", "the parameter values at which to evaluate, or @FILE", options.Numbers)
	samples    = options.Declare("count", "K", "evaluate at K evenly spaced values, from the first to the last", options.Whole(1, format.MaxEntries))
	times      = options.Declare("times", "T,...", "the parameter value of each frame, or @FILE (default 0,1,2,...)", options.Numbers)
	smooth     = options.Declare("smooth", "", "use a curve with a continuous velocity, not piecewise geodesics", options.Switch)
	velocities = options.Declare("velocities", "FILE", "a tangent at each frame, for Hermite interpolation", options.File)
	sites      = options.Declare("sites", "FILE", "a row of parameters for each frame, to interpolate in several", options.File)
)

var interpolateCommand = command{
	Syntax: options.Syntax{
		Name: "interpolate", Synopsis: "A B [C ...]", Check: checkInterpolate,
		Averages: func(o options.Options) bool { return o.Given("sites") },
		Flags: flags([]options.Flag{
			at.Flag, samples.Flag, times.Flag, smooth.Flag, velocities.Flag, sites.Flag, options.TimesColumn, options.SameLayout,
		}, options.Solving, options.Geometry),
		Rivals: []options.Rivals{
			{One: "sites", Other: "times", Reason: "both give the frames' parameters"},
			{One: "sites", Other: "smooth", Reason: "ask for different interpolants"},
			{One: "sites", Other: "velocities", Reason: "ask for different interpolants"},
			{One: "smooth", Other: "velocities", Reason: "ask for different interpolants"},
			{One: "times", Other: "times-column", Reason: "both give the frames' parameters"},
			{One: "sites", Other: "times-column", Reason: "both give the frames' parameters"},
		},
	},
	brief: "frames between the given ones",
	details: `Fits a curve through the given frames, and writes its frames at the parameter
values --at, or at --count evenly spaced values. With --sites, each frame has one
or more parameters in any order, and the interpolant is a function of all of them.`,
	examples: []string{
		"a.csv b.csv --at 0.5", "a.csv b.csv c.csv --times 10,20,40 --at 25,30 --smooth", "a.csv b.csv --count 11 -o path.npy",
		"frames.npy --sites sites.csv --at 0.4,250 --metric subspace",
		"poses.txt --times-column 1 --columns 2-5 --quaternion xyzw --count 50 --same-layout",
	},
	roles: []load.Role{load.Frame}, more: velocityFile, plan: prepare.Plan{Least: 2, Pair: interpolationPairs}, work: interpolate,
}

func checkInterpolate(o options.Options) error {
	switch {
	case o.Given("at") == o.Given("count"):
		return options.Usagef("interpolate needs either --at or --count")
	case samples.In(o) == 1:
		return options.Usagef("--count includes both ends of the curve, so it must be at least 2")
	}
	return prepare.CheckTimes(times.In(o))
}

func velocityFile(o options.Options) []load.Operand {
	if !o.Given("velocities") {
		return nil
	}
	return []load.Operand{{Path: velocities.In(o).File, Role: load.Velocity}}
}

func interpolationPairs(o options.Options, frames load.List) (prepare.Pairing, error) {
	if o.Given("sites") {
		return prepare.WithFirst(frames.Count), nil
	}
	return prepare.WithNext(frames.Count), nil
}

func interpolate(c call.Call, p prepare.Problem) (report.Result, error) {
	if c.Given("sites") {
		return field(c, p)
	}
	known, wanted, err := prepare.CurveTimes(c, p.Frames, times, at)
	if err != nil {
		return report.Result{}, err
	}
	kind, name, slots := stiefel.Piecewise, "piecewise geodesic", 2.0 // the matrices that a curve keeps for each frame
	if smooth.In(c.Options) {
		kind, name, slots = stiefel.Smooth, "smooth", 5
	} else if p.Tangents.Count > 0 {
		name, slots = "Hermite", 5
	}
	count, given := max(samples.In(c.Options), len(wanted)), float64(p.Frames.Count)
	if err := compute.ReserveFrames(c, p, count, p.Size(2*slots*(given+1), 0)+prepare.Header*given+compute.ToSolve(p)); err != nil {
		return report.Result{}, err
	}
	c.Console.Begin("geodesics", p.Frames.Count-1)
	var curve stiefel.Curve[float64]
	var r stiefel.Report
	if p.Tangents.Count > 0 {
		r, err = p.Hermite(&curve, p.Frames.All(), p.Tangents.All(), known)
	} else {
		r, err = p.Interpolate(&curve, p.Frames.All(), known, kind)
	}
	if err != nil {
		return report.Result{}, compute.Explain(err, c.Options, p)
	}
	if wanted == nil {
		wanted = compute.Evenly(known[0], known[len(known)-1], count)
	}
	frames, err := compute.Evaluate(c, p, wanted, 1, func(dst matrix, t []float64) error { return curve.At(dst, t[0]) })
	summary := fmt.Sprintf("%s on a %s curve through %d %s", lex.Plural(count, "frame"), name, p.Frames.Count, report.Verdict(r, p.Metric))
	result := report.New("frame", frames, summary, report.Certified(r))
	if c.Given("times") || c.Given("times-column") {
		result.Times = wanted
	}
	return result, err
}

// field interpolates between frames at the sites of --sites.
func field(c call.Call, p prepare.Problem) (report.Result, error) {
	known, wanted, err := load.Sites(c, sites.In(c.Options), at.In(c.Options), p.Frames.Count)
	if err != nil {
		return report.Result{}, err
	}
	order, count := float64(known.Rows+known.Cols+1), max(samples.In(c.Options), len(wanted)/known.Cols)
	if err := compute.ReserveFrames(c, p, count, compute.ToAverage(p)+p.Size(5*order, 0)+3*order*order); err != nil {
		return report.Result{}, err
	}
	var fitted stiefel.Field[float64]
	c.Console.BeginMean(p.Frames.Count)
	r, err := p.Fit(&fitted, p.Frames.All(), known)
	if _, named := advice.Argument(err, "sites"); named || errors.Is(err, mat.ErrShape) {
		return report.Result{}, sites.In(c.Options).Fault("%w", compute.Explain(err, c.Options, p))
	} else if err != nil {
		return report.Result{}, compute.Explain(err, c.Options, p)
	}
	if wanted == nil {
		wanted = compute.Evenly(slices.Min(known.Data), slices.Max(known.Data), count)
	}
	frames, err := compute.Evaluate(c, p, wanted, known.Cols, fitted.At)
	if err != nil {
		return report.Result{}, err
	}
	c.Console.Note("%s", advice.Spread(r, "one tangent space may fit them poorly between the sites"))
	c.Console.Note("%s", advice.Extrapolation(known, wanted))
	summary := fmt.Sprintf("%s of a field in %s through %d %s",
		lex.Plural(count, "frame"), lex.Plural(known.Cols, "parameter"), p.Frames.Count, report.Verdict(r, p.Metric))
	return report.New("frame", frames, summary, report.Certified(r), report.Spread(r)), nil
}
