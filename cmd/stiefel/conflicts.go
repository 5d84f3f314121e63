package main

import (
	"cmp"
	"slices"

	"github.com/orthoframe/orthoframe/stiefel"
)

// rivals are the flags that exclude each other, with the reason.
var rivals = []struct{ one, other, reason string }{
	{"beta", "metric", "both set the metric"},
	{"align", "align-signs", "both set the alignment"},
	{"sites", "times", "both give the frames' parameters"},
	{"sites", "smooth", "ask for different interpolants"},
	{"sites", "velocities", "ask for different interpolants"},
	{"smooth", "velocities", "ask for different interpolants"},
	{"paired", "consecutive", "ask for different pairs"},
	{"shape", "quaternion", "both say what a row is"},
	{"transpose", "quaternion", "do not combine, as a quaternion has no rows and columns"},
	{"times", "times-column", "both give the frames' parameters"},
	{"sites", "times-column", "both give the frames' parameters"},
	{"json", "same-layout", "ask for different outputs"},
}

// check refuses a call of which some part would have no effect or two meanings.
func (c *call) check() error {
	if c.command == nil {
		return usagef("a command is missing")
	}
	for _, f := range flags {
		if c.given[f.name] && !c.command.takes(f) {
			return usagef("--%s does not apply to %s", f.name, c.command.name)
		}
	}
	for _, r := range rivals {
		if c.given[r.one] && c.given[r.other] {
			return usagef("--%s and --%s %s; pass one", r.one, r.other, r.reason)
		}
	}
	if err := cmp.Or(c.checkForSubspaces(), c.checkTableFlags()); err != nil {
		return err
	}
	for _, option := range []struct {
		name   string
		method stiefel.Method
	}{{"starts", stiefel.Auto}, {"sub-iterations", stiefel.PseudoBackward}, {"shooting-points", stiefel.Shooting}} {
		if c.given[option.name] && c.solver.Method != option.method {
			return usagef("--%s applies only to --method %v", option.name, option.method)
		}
	}
	paths := c.paths()
	n, want := len(c.operands), c.command.operands
	switch stdin := slices.IndexFunc(paths, isStdin); {
	case n == 0 || want > 0 && n != want:
		return usagef("%s takes %s, but got %s", c.command.name, c.command.synopsis, plural(n, "argument"))
	case c.paired && n != 2:
		return usagef("--paired takes two files, but got %s", plural(n, "argument"))
	case stdin >= 0 && slices.ContainsFunc(paths[stdin+1:], isStdin):
		return usagef("standard input, -, can be read only once")
	}
	return nil
}

// paths lists the files that the call reads, with "" for each flag that names none.
func (c *call) paths() []string {
	return append([]string{c.sites, c.velocities, c.times.file, c.at.file, c.weights.file}, c.operands...)
}

func (c *call) checkForSubspaces() error {
	if !c.metric.Subspace {
		return nil
	}
	if c.align != unaligned {
		return usagef("alignment has no effect with --metric subspace, as it does not change a span")
	}
	idle := []string{"method", "starts", "sub-iterations", "shooting-points", "trace"}
	if !c.takesMean() { // whose rounds they bound
		idle = append(idle, "tol", "max-iter")
	}
	for _, name := range idle {
		if c.given[name] {
			return usagef("--%s has no effect with --metric subspace, whose logarithm has a closed form", name)
		}
	}
	return nil
}

// takesMean reports whether the work starts from the mean of the frames.
func (c *call) takesMean() bool { return c.command.groups&(weighing|analysing) != 0 || c.sites != "" }

// drawsCurve reports whether the frames are joined each to the next.
func (c *call) drawsCurve() bool { return c.command.groups&curving != 0 && c.sites == "" }
