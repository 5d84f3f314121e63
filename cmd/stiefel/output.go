package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/json"
	"github.com/orthoframe/orthoframe/stiefel"
)

// A result is what a command has to say.
type result struct {
	array   format.Array
	fields  []json.Field // for --json
	summary string       // for standard error
}

// newResult returns an array under the given JSON name, in the plural for a list.
func newResult(name string, a format.Array, summary string, more ...json.Field) result {
	if a.List {
		name += "s"
	}
	return result{a, append([]json.Field{{Name: name, Value: a}}, more...), summary}
}

func reportFields(r stiefel.Report) []json.Field {
	return []json.Field{
		{Name: "distance", Value: r.Distance},
		{Name: "lower_bound", Value: r.LowerBound},
		{Name: "residual", Value: r.Residual},
		{Name: "iterations", Value: r.Iterations},
		{Name: "method", Value: r.Method.String()},
		certifiedField(r.Certified),
	}
}

func verdict(r stiefel.Report) string {
	if r.Certified {
		return "certified shortest"
	}
	return "not certified: the shortest found, with lower bound " + length(r.LowerBound)
}

func certifiedField(certified bool) json.Field {
	return json.Field{Name: "certified", Value: certified}
}

// describe puts a report in words. step is what its iterations are called.
func (c *call) describe(r stiefel.Report, step string) string {
	return fmt.Sprintf("distance %s (beta %g, method %v, %s, residual %.1e, %s)",
		length(r.Distance), c.beta, r.Method, plural(r.Iterations, step), r.Residual, verdict(r))
}

// length gives 12 decimals, unless those would hide the digits.
func length(x float64) string {
	if x > 0 && x < 1e-6 || x >= 1e6 {
		return fmt.Sprintf("%.6e", x)
	}
	return fmt.Sprintf("%.12f", x)
}

func (c *call) toStdout() bool { return c.output == "" || c.output == "-" || c.output == "/dev/stdout" }

// checkOutput finds the faults of -o that are known before the work is done.
func (c *call) checkOutput() error {
	if c.toStdout() {
		return nil
	}
	f, err := files.FormatOf(c.output)
	if err != nil {
		return usagef("-o %s: %v", c.output, err)
	}
	if c.json && f != nil && f != files.JSON {
		return usagef("--json writes JSON, but -o %s names another format", c.output)
	}
	if dir, _ := filepath.Split(c.output); dir != "" {
		if _, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("cannot write %s: there is no folder %s", c.output, dir)
		}
	}
	return nil
}

func (c *call) write(r result) error {
	f, _ := files.FormatOf(c.output) // checkOutput has passed it
	write := func(w io.Writer) error {
		if isTerminal(w) {
			c.console.rest()
		}
		if c.json {
			return json.WriteObject(w, r.fields)
		}
		return files.Write(w, r.array, cmp.Or(f, files.CSV))
	}
	var err error
	name := c.output
	if c.console.begin("writing", 0); c.toStdout() {
		c.console.rest() // a pipe may end on the same screen
		name, err = "standard output", write(c.stdout)
	} else {
		err = files.Replace(c.output, write)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", name, withoutPath(err))
	}
	return nil
}

// withoutPath returns the cause of a failed file operation, for a message that names the file itself.
func withoutPath(err error) error {
	var failure *fs.PathError
	if errors.As(err, &failure) {
		return failure.Err
	}
	return err
}
