package main

import (
	"fmt"
	"runtime/debug"
	"strings"
)

// A command is one thing that the program does.
type command struct {
	name, synopsis string
	operands       int // how many it takes, or 0 for one or more
	groups         group
	run            func(*call) (result, error)
	brief, details string
	examples       []string
}

func (c *command) takes(f flag) bool { return f.group&(c.groups|general) != 0 }

// geometric is the flags of every command that reads frames.
const geometric = metric | reading | framing

var commands = []command{
	{"log", "FROM TO", 2, geometric | solving | tracing, (*call).log,
		"the tangent at FROM that reaches TO",
		`Writes the velocity at FROM of the shortest geodesic to TO. The report gives its
length, and says "not certified" if it is the best found but not proven shortest.`,
		[]string{"a.csv b.csv", "a.npy b.npy --metric euclidean -o tangent.npy", "a.csv b.csv --method shooting --trace --json"}},
	{"exp", "POINT TANGENT", 2, geometric, (*call).exp,
		"the frame that TANGENT reaches",
		`Writes the frame that the geodesic from POINT with velocity TANGENT reaches at
time 1. It undoes log, given the same metric.`,
		[]string{"a.csv tangent.csv", "a.npy tangent.npy --beta 1 -o b.npy"}},
	{"distance", "A B [C ...]", 0, geometric | solving | tracing, (*call).distance,
		"one number, or a matrix for more frames",
		`Writes the length of the shortest geodesic between two frames, or for more the
matrix of all their distances. A file may hold a list of frames.`,
		[]string{"a.csv b.csv --beta 1", "frames.npy --align-signs -o distances.csv"}},
	{"mean", "A B [C ...]", 0, geometric | solving | tracing | weighing, (*call).mean,
		"the Riemannian mean",
		`Writes the frame at which the weighted logarithms of the given frames sum to
zero. A file may hold a list of frames.`,
		[]string{"a.csv b.csv c.csv --align-signs", "a.csv b.csv --weights 3,1 -o mean.csv"}},
	{"interpolate", "A B [C ...]", 0, geometric | solving | curving | counting, (*call).interpolate,
		"frames on a curve through the given ones",
		`Writes the frames of a curve through the given ones: at the parameter values
--at, or at --count evenly spaced values from the first frame to the last.`,
		[]string{"a.csv b.csv --at 0.5", "a.csv b.csv c.csv --times 10,20,40 --at 25,30 --smooth", "a.csv b.csv --count 11 -o path.npy"}},
	{"transport", "POINT TANGENT VECTOR", 3, geometric, (*call).transport,
		"VECTOR, carried along the geodesic",
		`Writes the parallel transport of VECTOR, a tangent at POINT, along the geodesic
with velocity TANGENT. The result is tangent at the frame that exp gives.`,
		[]string{"a.csv tangent.csv vector.csv"}},
	{"nearest", "MATRIX", 1, reading, (*call).nearest,
		"the nearest frame",
		`Writes the frame nearest to a matrix of full column rank, which is its polar
factor. A list of matrices gives a list of frames.`,
		[]string{"matrix.csv -o frame.csv"}},
	{"random", "N P", 2, counting | seeding, (*call).random,
		"a uniformly random frame",
		`Writes a frame of N rows and P columns, drawn uniformly.`,
		[]string{"5 2", "64 4 --count 10 --seed 1 -o frames.npy"}},
}

func (c *call) helpText() string {
	switch {
	case c.version:
		version := "(devel)"
		if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
			version = info.Main.Version
		}
		return "stiefel " + version + "\n"
	case c.command == nil:
		return overview()
	}
	return c.command.help()
}

func overview() string {
	var b strings.Builder
	b.WriteString("Stiefel computes with orthonormal frames: n × p matrices with UᵀU = I.\n\nUsage:\n")
	for _, c := range commands {
		fmt.Fprintf(&b, "  stiefel %-30s  %s\n", c.name+" "+c.synopsis, c.brief)
	}
	b.WriteString(`
Files are delimited text, NumPy .npy, JSON or Matrix Market; - is standard input.
The result goes to standard output as CSV, or to -o FILE, or with --json comes
with its report. Flags go before or after the files. The metric is --beta B
(default 0.5), or --metric canonical or euclidean.

Examples:
  stiefel random 5 2 -o a.csv
  stiefel random 5 2 -o b.csv
  stiefel distance a.csv b.csv --metric euclidean
  stiefel log a.csv b.csv | stiefel exp a.csv -
  stiefel interpolate a.csv b.csv --at 0.5

Exit status: 0, 1 for bad data or no solution, 2 for a wrong call.
Run "stiefel help COMMAND" for the flags of a command.
`)
	return b.String()
}

func (c *command) help() string {
	var b strings.Builder
	fmt.Fprintf(&b, "Usage: stiefel %s %s [flags]\n\n%s\n\nExamples:\n", c.name, c.synopsis, c.details)
	for _, example := range c.examples {
		fmt.Fprintf(&b, "  stiefel %s %s\n", c.name, example)
	}
	b.WriteString("\nFlags:\n")
	const column = 21
	for _, f := range flags {
		if !c.takes(f) {
			continue
		}
		spelled := "--" + f.name + " " + f.placeholder
		if shortFlags[f.name[:1]] == f.name {
			spelled = "-" + f.name[:1] + ", " + spelled
		}
		fmt.Fprintf(&b, "  %-*s%s\n", column, spelled, strings.ReplaceAll(f.help, "\n", "\n  "+strings.Repeat(" ", column)))
	}
	return b.String()
}
