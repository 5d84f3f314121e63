package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/stiefel"
)

// settings are what the flags say.
type settings struct {
	given map[string]bool

	beta    float64
	solver  stiefel.Options
	reading format.Options
	output  string

	weights, times, at []float64
	count              int
	seed               uint64

	help, version, json, trace, smooth    bool
	alignSigns, transpose, orthonormalize bool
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
	counting
	seeding
)

// A flag is a named option. One with no placeholder is a switch.
type flag struct {
	name, placeholder string
	group             group
	help              string
	set               func(s *settings, value string) error
}

var flags = []flag{
	{"at", "T,...", curving, "parameter values at which to evaluate the curve",
		func(s *settings, v string) error { return setList(&s.at, v) }},
	{"times", "T,...", curving, "parameter value of each frame (default 0,1,2,...)",
		func(s *settings, v string) error { return setList(&s.times, v) }},
	{"smooth", "", curving, "a curve with a continuous velocity, not piecewise geodesic",
		func(s *settings, _ string) error { s.smooth = true; return nil }},
	{"weights", "W,...", weighing, "weight of each frame (default equal)",
		func(s *settings, v string) error { return setList(&s.weights, v) }},
	{"count", "K", counting, "write a list of K frames",
		func(s *settings, v string) error { return setInt(&s.count, v, 1, format.MaxEntries) }},
	{"seed", "S", seeding, "seed of the generator (default a new one, reported)", setSeed},

	{"beta", "B", metric, "the metric, B > 0 (default 0.5)",
		func(s *settings, v string) error { return setPositive(&s.beta, v) }},
	{"metric", "NAME", metric, "canonical (beta 0.5) or euclidean (beta 1)",
		func(s *settings, v string) error {
			return choose(&s.beta, v, []string{"canonical", "euclidean"}, stiefel.Canonical, stiefel.Euclidean)
		}},

	{"method", "NAME", solving, "auto (default), accelerated, fixed, pseudo-backward,\nbackward or shooting", setMethod},
	{"tol", "X", solving, "residual at which to stop (default 1e-12)",
		func(s *settings, v string) error { return setPositive(&s.solver.Tolerance, v) }},
	{"max-iter", "K", solving, "most iterations of a logarithm, and rounds of a mean",
		func(s *settings, v string) error { return setInt(&s.solver.MaxIterations, v, 1, math.MaxInt32) }},
	{"starts", "K", solving, "most paths that auto tries between far frames (default 4 to 12, by size)",
		func(s *settings, v string) error { return setInt(&s.solver.Starts, v, 1, math.MaxInt32) }},
	{"sub-iterations", "K", solving, "inner steps of pseudo-backward (default 2)",
		func(s *settings, v string) error { return setInt(&s.solver.SubIterations, v, 1, math.MaxInt32) }},
	{"shooting-points", "M", solving, "points on the geodesic for shooting (default 5)",
		func(s *settings, v string) error { return setInt(&s.solver.ShootingPoints, v, 2, 1000) }},
	{"trace", "", tracing, "print each iteration's residual on standard error",
		func(s *settings, _ string) error { s.trace = true; return nil }},
	{"align-signs", "", solving, "negate columns that point against the reference frame",
		func(s *settings, _ string) error { s.alignSigns = true; return nil }},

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

	{"output", "FILE", general, "write to FILE: .csv .tsv .txt .dat .npy .json or .mtx",
		func(s *settings, v string) error { s.output = v; return nil }},
	{"json", "", general, "write one JSON object, with the result and its report",
		func(s *settings, _ string) error { s.json = true; return nil }},
	{"workers", "K", general, "threads to use (default all); the result is the same",
		func(s *settings, v string) error { return setInt(&s.solver.Workers, v, 1, math.MaxInt32) }},
	{"help", "", general, "show this help",
		func(s *settings, _ string) error { s.help = true; return nil }},
	{"version", "", general, "show the version",
		func(s *settings, _ string) error { s.version = true; return nil }},
}

// shortFlags maps the one-letter flags to their names.
var shortFlags = map[string]string{"o": "output", "h": "help"}

func setPositive(dst *float64, value string) (err error) {
	if *dst, err = strconv.ParseFloat(value, 64); err != nil || !(*dst > 0) || math.IsInf(*dst, 0) {
		return errors.New("a finite number above 0")
	}
	return nil
}

func setInt(dst *int, value string, least, most int) (err error) {
	if *dst, err = strconv.Atoi(value); err != nil || *dst < least || *dst > most {
		return fmt.Errorf("a whole number from %d to %d", least, most)
	}
	return nil
}

func setSeed(s *settings, value string) (err error) {
	if s.seed, err = strconv.ParseUint(value, 10, 64); err != nil {
		return errors.New("a whole number from 0 to 2⁶⁴ − 1")
	}
	return nil
}

// setList adds to a list, so that its flag may be repeated.
func setList(dst *[]float64, value string) error {
	for field := range strings.SplitSeq(value, ",") {
		x, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil || x-x != 0 {
			return errors.New("finite numbers with commas between them")
		}
		*dst = append(*dst, x)
	}
	return nil
}

func setMethod(s *settings, value string) error {
	var names []string
	var methods []stiefel.Method
	for m := stiefel.Auto; m <= stiefel.Shooting; m++ {
		names, methods = append(names, m.String()), append(methods, m)
	}
	return choose(&s.solver.Method, value, names, methods...)
}

// choose sets dst to the one of the values that has the given name.
func choose[T any](dst *T, name string, names []string, values ...T) error {
	for i := range names {
		if strings.EqualFold(names[i], name) {
			*dst = values[i]
			return nil
		}
	}
	return errors.New(series(names, "or"))
}

// series joins the items as a sentence does.
func series(items []string, conjunction string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}
