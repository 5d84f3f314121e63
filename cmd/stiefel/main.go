// Stiefel computes with orthonormal frames that are stored in files.
//
// Usage:
//
//	stiefel log FROM TO                      the tangent at FROM that reaches TO
//	stiefel exp POINT TANGENT                the frame that TANGENT reaches
//	stiefel distance A B [C ...]             one number, or a matrix for more frames
//	stiefel mean A B [C ...]                 the Riemannian mean
//	stiefel interpolate A B [C ...] --at T   frames between the given ones
//	stiefel pca A B [C ...] --components K   the principal directions at the mean
//	stiefel transport POINT TANGENT VECTOR   VECTOR, carried along the geodesic
//	stiefel nearest MATRIX                   the nearest frame
//	stiefel random N P                       a uniformly random frame
//
// Run "stiefel help COMMAND" for flags and examples. The manual is docs/cli.md,
// and docs/files.md describes the files.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/memory"
)

func main() {
	collectInTime()
	os.Exit(run(os.Args[1:], stream{os.Stdin}, stream{os.Stdout}, stream{os.Stderr}))
}

// A usageError is a wrong call, as opposed to bad data.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// run is the whole program. It returns the exit status.
func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	return newCall(stdin, stdout, stderr).run(args)
}

func (c *call) run(args []string) int {
	if len(args) == 0 {
		io.WriteString(c.console.w, overview())
		return 2
	}
	err := c.parse(args)
	if err == nil {
		err = c.execute()
	}
	if err == nil {
		return 0
	}
	c.console.say("stiefel: %v", err)
	if !errors.As(err, new(usageError)) {
		return 1
	}
	if c.command == nil {
		c.console.say(`Run "stiefel help" for usage.`)
	} else {
		c.console.say(`Run "stiefel help %s" for usage.`, c.command.name)
	}
	return 2
}

// A call is one run of the program.
type call struct {
	settings
	command  *command
	operands []string

	stdin   io.Reader
	stdout  io.Writer
	console *console
	room    func() int64 // the bytes of memory at hand
}

func newCall(stdin io.Reader, stdout, stderr io.Writer) *call {
	return &call{stdin: stdin, stdout: stdout, console: &console{w: stderr, patience: time.Second}, room: memory.Room}
}

func (c *call) execute() error {
	if c.help || c.version {
		_, err := io.WriteString(c.stdout, c.helpText())
		return err
	}
	if err := c.checkOutput(); err != nil {
		return err
	}
	if c.command.checkFlags != nil {
		if err := c.command.checkFlags(c); err != nil {
			return err
		}
	}
	c.console.quiet = c.quiet
	defer c.console.watch()()
	return c.process()
}

// process is the way of the data. Each step is in the file of its name.
func (c *call) process() error {
	inputs, err := c.read()
	if err != nil {
		return err
	}
	p, err := c.repair(inputs)
	if err != nil {
		return err
	}
	r, err := c.command.compute(c, p)
	if err == nil && c.sameLayout {
		r.array, err = c.fold(r, p)
	}
	if err != nil {
		return err
	}
	return c.write(r)
}
