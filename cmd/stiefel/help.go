package main

import (
	"fmt"
	"runtime/debug"
	"strings"
)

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
Files are delimited text, NumPy .npy or .npz, MAT-files, JSON or Matrix Market,
with or without gzip. FILE:NAME picks a variable, and - is standard input. A
table with a frame in each row is read with --shape or --quaternion.
The result goes to standard output as CSV, or to -o FILE, or with --json comes
with its report. Flags go before or after the files. The metric is --beta B
(default 0.5), or --metric canonical, euclidean or subspace.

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
