package main

import (
	"fmt"
	"os"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// A role is what a command needs of a file.
type role int

const (
	asFrame   role = iota // nearly orthonormal
	asMatrix              // anything tall
	asTangent             // anything with the shape of the frames
)

// An input is a file, with the readings of it that are still in question.
type input struct {
	name     string
	readings []format.Reading
}

// array returns the content, once one reading is left.
func (in input) array() format.Array { return in.readings[0].Array }

// nameOf names matrix i for a message.
func (in input) nameOf(i int) string {
	if in.array().Count == 1 {
		return in.name
	}
	return fmt.Sprintf("%s (frame %d)", in.name, i+1)
}

// read returns the operands, each with one reading, and all of one tall shape.
// It returns none for a command that takes no files.
func (c *call) read() ([]input, error) {
	if c.command.roles == nil {
		return nil, nil
	}
	inputs := make([]input, len(c.operands))
	c.console.begin("reading", len(inputs))
	for i, path := range c.operands {
		in, err := c.open(path)
		if err == nil {
			err = c.narrow(&in, c.command.role(i))
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", in.name, withoutPath(err))
		}
		inputs[i] = in
		c.console.finishPart()
	}
	agree(inputs)
	for _, in := range inputs {
		if len(in.readings) > 1 {
			return nil, fmt.Errorf("%s: %w", in.name, format.Doubt(in.readings[0], in.readings[1]))
		}
		if err := checkShape(in, inputs[0]); err != nil {
			return nil, err
		}
	}
	return inputs, nil
}

func (c *call) open(path string) (in input, err error) {
	in.name = path
	source := c.stdin
	if path == "-" {
		if in.name = "standard input"; isTerminal(source) {
			c.console.rest()
		}
	} else {
		f, err := os.Open(path)
		if err != nil {
			return in, err
		}
		defer f.Close()
		source = f
	}
	in.readings, err = files.Read(source, c.reading)
	for i, r := range in.readings {
		if c.transpose && r.Rows <= r.Cols {
			in.readings[i].Array = r.Transpose()
		}
	}
	return in, err
}

func checkShape(in, first input) error {
	switch a, want := in.array(), first.array(); {
	case a.Rows < a.Cols:
		return fmt.Errorf("%s is %d × %d, with more columns than rows; if its rows are the vectors, pass --transpose",
			in.name, a.Rows, a.Cols)
	case a.Rows != want.Rows || a.Cols != want.Cols:
		return fmt.Errorf("%s is %d × %d, but %s is %d × %d", in.name, a.Rows, a.Cols, first.name, want.Rows, want.Cols)
	}
	return nil
}
