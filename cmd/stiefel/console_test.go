package main

import (
	"io"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/command"
)

// A terminal is a writer that passes for one.
type terminal struct{ io.Writer }

func (terminal) Stat() (fs.FileInfo, error) {
	return fstest.MapFS{"tty": {Mode: fs.ModeDevice | fs.ModeCharDevice}}.Stat("tty")
}

// watchClosely makes a call show every change of its progress.
func watchClosely(c *command.Host) { c.Stderr, c.Patience = terminal{c.Stderr}, 0 }

func TestEveryLongCallShowsProgress(t *testing.T) {
	workspace(t, map[string]string{"sites": "1 2 3 4"})
	storeHeadings(t, "x", 0, 0.1, 0.3, 0.9) // whose logarithms have a closed form, and no iterations
	for line, want := range map[string][]string{
		"distance x":                            {"reading, 0 MB of 0 MB", "checking, 3 of 4", "distances, 1 of 6", "distances, 6 of 6", "writing, 0 MB"},
		"distance x --align signs":              {"distances, 1 of 6", "distances, 6 of 6"},
		"mean x --align signs":                  {"aligning, 3 of 3", "mean, round 1, 4 of 4", "mean, round 2, 1 of 4"},
		"pca x --components 1":                  {"mean, round 2, 4 of 4"},
		"interpolate x --count 5":               {"geodesics, 2 of 3", "interpolate, 5 of 5"},
		"interpolate x --count 5 --sites sites": {"mean, round 2, 4 of 4", "interpolate, 5 of 5"},
		"nearest x":                             {"nearest, 4 of 4"},
		"random 2 1 --count 3":                  {"random, 3 of 3"},
		"log three.csv three_sample1.csv":       {"log, iteration 2, residual"},
	} {
		_, screen, _ := shellWith(line+" -o out", watchClosely)
		contains(t, screen, want...)
	}
	if _, stderr := succeed(t, "distance x --trace"); strings.Contains(stderr, "trace") {
		t.Errorf("steps that are no iterations are traced: %s", stderr)
	}
}

func TestQuiet(t *testing.T) {
	workspace(t, map[string]string{"x": "[[0.6,0.801],[-0.6,-0.8]]", "rounded": "[[[0.6],[0.801]],[[-0.6],[-0.8]]]"})
	want, stderr := succeed(t, "mean rounded")
	contains(t, stderr, "note: using", "--align signs", "mean of 2 frames")
	if got, stderr, status := shellWith("mean rounded --quiet", watchClosely); got != want || stderr != "" || status != 0 {
		t.Errorf("status %d, %q and %q", status, got, stderr)
	}
	refuse(t, 1, map[string]string{"mean x --quiet": "x is not orthonormal"})
}
