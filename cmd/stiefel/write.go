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
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/json"
)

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
	if err := c.checkKeepsVariables(); err != nil {
		return err
	}
	if dir, _ := filepath.Split(c.output); dir != "" {
		if _, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("cannot write %s: there is no folder %s", c.output, dir)
		}
	}
	return nil
}

// checkKeepsVariables refuses to replace a file of which the call reads one
// variable, as the others would be lost.
func (c *call) checkKeepsVariables() error {
	output, err := os.Stat(c.output)
	if err != nil {
		return nil
	}
	for _, operand := range c.paths() {
		path, variable := files.SplitOperand(operand)
		if input, err := os.Stat(path); variable != "" && err == nil && os.SameFile(input, output) {
			return usagef("-o %s would replace the whole file, not only %s; write the result to another", c.output, operand)
		}
	}
	return nil
}

// write delivers the result, and then reports on it.
func (c *call) write(r result) error {
	f, _ := files.FormatOf(c.output) // checkOutput has passed it
	write := func(w io.Writer) error {
		if isTerminal(w) {
			c.console.rest()
		}
		if w = (countedWriter{w, c.console}); c.json {
			return json.WriteObject(w, r.fields)
		}
		return files.Write(w, r.array, cmp.Or(f, files.CSV))
	}
	var err error
	name := c.output
	if c.console.show(progress{task: "writing", inBytes: true}); c.toStdout() {
		if _, regular := regularSize(c.stdout); !regular {
			c.console.rest() // a pipe may end on the same screen
		}
		name, err = "standard output", write(c.stdout)
	} else {
		err = files.Replace(c.output, write)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", name, withoutPath(err))
	}
	c.console.report("%s", r.summary)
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
