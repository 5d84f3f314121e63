package main

import (
	"math"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/stiefel"
)

// settings are what the flags say.
type settings struct {
	given map[string]bool

	metric  format.Metric
	align   alignment
	solver  stiefel.Options
	reading format.Options
	layout  layout
	output  string

	weights, times, at list
	sites, velocities  string
	count, components  int
	seed               uint64

	help, version, json, quiet, trace bool
	smooth, transpose, orthonormalize bool
	paired, consecutive, sameLayout   bool
}

// A group is a set of flags that commands take together.
type group int

const (
	general group = 1 << iota
	metric
	solving
	tracing
	reading
	framing
	weighing
	curving
	analysing
	counting
	seeding
	measuring
	timing
	folding
)

// A flag is a named option. One with no placeholder is a switch.
type flag struct {
	name, placeholder string
	group             group
	help              string
	set               func(s *settings, value string) error
}

var flags = []flag{
	{"at", "T,...", curving, "parameter values at which to evaluate, or @FILE",
		func(s *settings, v string) error { return s.at.set(v) }},
	{"times", "T,...", curving, "parameter value of each frame, or @FILE (default 0,1,2,...)",
		func(s *settings, v string) error { return s.times.set(v) }},
	{"smooth", "", curving, "a curve with a continuous velocity, not piecewise geodesic",
		func(s *settings, _ string) error { s.smooth = true; return nil }},
	{"velocities", "FILE", curving, "a tangent at each frame, for Hermite's curve",
		func(s *settings, v string) error { s.velocities = v; return nil }},
	{"sites", "FILE", curving, "a row of parameters for each frame, for a field",
		func(s *settings, v string) error { s.sites = v; return nil }},
	{"paired", "", measuring, "each frame of A against the same one of B, or against B's only one",
		func(s *settings, _ string) error { s.paired = true; return nil }},
	{"consecutive", "", measuring, "each frame against the next",
		func(s *settings, _ string) error { s.consecutive = true; return nil }},
	{"components", "K", analysing, "how many directions to write",
		func(s *settings, v string) error { return setInt(&s.components, v, 1, format.MaxEntries) }},
	{"weights", "W,...", weighing, "weight of each frame, or @FILE (default equal)",
		func(s *settings, v string) error { return s.weights.set(v) }},
	{"count", "K", counting, "write a list of K frames",
		func(s *settings, v string) error { return setInt(&s.count, v, 1, format.MaxEntries) }},
	{"seed", "S", seeding, "seed of the generator (default a new one, reported)", setSeed},

	{"beta", "B", metric, "the metric, B > 0 (default 0.5)",
		func(s *settings, v string) error { return setPositive(&s.metric.Beta, v) }},
	{"metric", "NAME", metric, "canonical (beta 0.5), euclidean (beta 1), or subspace,\nin which frames stand for their spans", setMetric},

	{"method", "NAME", solving, "auto (default), accelerated, fixed, pseudo-backward,\nbackward or shooting", setMethod},
	{"tol", "X", solving, "residual at which to stop (default 1e-12)",
		func(s *settings, v string) error { return setPositive(&s.solver.Tolerance, v) }},
	{"max-iter", "K", solving, "most iterations of a logarithm, and rounds of a mean",
		func(s *settings, v string) error { return setInt(&s.solver.MaxIterations, v, 1, math.MaxInt32) }},
	{"starts", "K", solving, "most descents that auto makes between far frames (default 2 to 19)",
		func(s *settings, v string) error { return setInt(&s.solver.Starts, v, 1, math.MaxInt32) }},
	{"sub-iterations", "K", solving, "inner steps of pseudo-backward (default 2)",
		func(s *settings, v string) error { return setInt(&s.solver.SubIterations, v, 1, math.MaxInt32) }},
	{"shooting-points", "M", solving, "points on the geodesic for shooting (default 5)",
		func(s *settings, v string) error { return setInt(&s.solver.ShootingPoints, v, 2, 1000) }},
	{"trace", "", tracing, "print each iteration's residual on standard error",
		func(s *settings, _ string) error { s.trace = true; return nil }},
	{"align", "KIND", solving, "first match the frames' columns, by signs, order or rotation",
		func(s *settings, v string) error {
			return choose(&s.align, v, alignmentNames[bySigns:], bySigns, byOrder, byRotation)
		}},
	{"align-signs", "", solving, "the same as --align signs",
		func(s *settings, _ string) error { s.align = bySigns; return nil }},

	{"orthonormalize", "", framing, "take any matrix as its nearest frame or its tangent part",
		func(s *settings, _ string) error { s.orthonormalize = true; return nil }},
	{"transpose", "", reading, "transpose each input that is wide or square",
		func(s *settings, _ string) error { s.transpose = true; return nil }},
	{"labels", "WHICH", reading, "numbers that are labels: none, header, index or both",
		func(s *settings, v string) error {
			return choose(&s.reading.Labels, v, []string{"none", "header", "index", "both"},
				format.NoLabels, format.Header, format.Index, format.Both)
		}},
	{"decimal", "MARK", reading, "the decimal mark of text files: point or comma",
		func(s *settings, v string) error {
			return choose(&s.reading.Decimal, v, []string{"point", "comma"}, '.', ',')
		}},

	{"columns", "C,...", reading, "read only these columns, by number or by header: 1-3,5 or qx-qw",
		func(s *settings, v string) error {
			for item := range strings.SplitSeq(v, ",") {
				s.reading.Selection.Columns = append(s.reading.Selection.Columns, strings.TrimSpace(item))
			}
			return nil
		}},
	{"shape", "NxP", reading, "each row of a table is a frame of N × P, row after row",
		func(s *settings, v string) error { return s.layout.setShape(v) }},
	{"column-major", "", reading, "with --shape, column after column",
		func(s *settings, _ string) error { s.layout.columnMajor = true; return nil }},
	{"quaternion", "ORDER", reading, "each row of a table is a quaternion: xyzw or wxyz",
		func(s *settings, v string) error { return s.layout.setQuaternion(v) }},
	{"times-column", "C", timing, "the column of that table with the times",
		func(s *settings, v string) error { return setName(&s.reading.Selection.Times, v) }},
	{"same-layout", "", folding, "write the frames as that table has them, after their times",
		func(s *settings, _ string) error { s.sameLayout = true; return nil }},

	{"output", "FILE", general, "write to FILE: .csv .tsv .txt .dat .npy .npz .mat .json or .mtx,\nand with .gz after that, compress it",
		func(s *settings, v string) error { s.output = v; return nil }},
	{"json", "", general, "write one JSON object, with the result and its report",
		func(s *settings, _ string) error { s.json = true; return nil }},
	{"quiet", "", general, "no report, note or progress on standard error",
		func(s *settings, _ string) error { s.quiet = true; return nil }},
	{"workers", "K", general, "threads to use (default all); the result is the same",
		func(s *settings, v string) error { return setInt(&s.solver.Workers, v, 1, math.MaxInt32) }},
	{"help", "", general, "show this help",
		func(s *settings, _ string) error { s.help = true; return nil }},
	{"version", "", general, "show the version",
		func(s *settings, _ string) error { s.version = true; return nil }},
}

// shortFlags maps the one-letter flags to their names.
var shortFlags = map[string]string{"o": "output", "h": "help"}
