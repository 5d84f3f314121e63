package main

import (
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
	if err := c.checkForSubspaces(); err != nil {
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
	paths := append([]string{c.sites, c.velocities, c.times.file, c.at.file, c.weights.file}, c.operands...)
	n, want := len(c.operands), c.command.operands
	switch stdin := slices.Index(paths, "-"); {
	case n == 0 || want > 0 && n != want:
		return usagef("%s takes %s, but got %s", c.command.name, c.command.synopsis, plural(n, "argument"))
	case stdin >= 0 && slices.Contains(paths[stdin+1:], "-"):
		return usagef("standard input, -, can be read only once")
	}
	return nil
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
