package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"slices"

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
// The last role serves all further files.
func (c *call) read(roles ...role) ([]input, error) {
	inputs := make([]input, len(c.operands))
	c.console.begin("reading", len(inputs))
	for i, path := range c.operands {
		in, err := c.open(path)
		if err == nil {
			err = c.narrow(&in, roles[min(i, len(roles)-1)])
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

// narrow drops the readings that do not suit the role.
func (c *call) narrow(in *input, role role) error {
	if len(in.readings) == 1 {
		return nil
	}
	failure := in.readings[0].Err
	in.prefer(func(r format.Reading) bool { return r.Err == nil })
	if role == asTangent {
		return nil
	}
	anyMatrix := role == asMatrix || c.orthonormalize
	// Where any matrix will do, being a frame is proof only if it cannot be chance,
	// as it can be for what is left of a table of zeros and ones.
	isProof := func(r format.Reading) bool {
		return !anyMatrix || !r.Header && !r.Index || slices.ContainsFunc(r.Data, isFraction)
	}
	frames := *in
	if frames.prefer(func(r format.Reading) bool { return worstDefect(r.Array) <= roundedDefect }) &&
		slices.ContainsFunc(frames.readings, isProof) {
		*in = frames
		in.prefer(func(r format.Reading) bool { return !r.Strained })
		return nil
	}
	if !in.prefer(func(r format.Reading) bool { return !r.Strained }) {
		return failure
	}
	in.prefer(func(r format.Reading) bool { return !r.Naive })
	in.prefer(func(r format.Reading) bool { return r.Rows >= r.Cols })
	if !anyMatrix { // it will be refused, so blame the reading that comes closest
		in.readings = []format.Reading{slices.MinFunc(in.readings, func(a, b format.Reading) int {
			return cmp.Compare(worstDefect(a.Array), worstDefect(b.Array))
		})}
	} else if r := in.readings[0]; len(in.readings) == 1 && (r.Header || r.Index) {
		c.console.note("%s: took the numbers that count its rows or columns for labels; --labels none keeps them", in.name)
	}
	return nil
}

func isFraction(x float64) bool { return x != math.Trunc(x) }

// prefer keeps the readings that pass the test, if any does, and reports whether one did.
func (in *input) prefer(test func(format.Reading) bool) bool {
	var kept []format.Reading
	for _, r := range in.readings {
		if test(r) {
			kept = append(kept, r)
		}
	}
	if kept != nil {
		in.readings = kept
	}
	return kept != nil
}

// agree keeps the readings whose shape every file can have. If there is no such
// shape it leaves each file one reading, for the message that says so.
func agree(inputs []input) {
	type shape struct{ rows, cols int }
	files := map[shape]int{}
	for i, in := range inputs {
		for _, r := range in.readings {
			if s := (shape{r.Rows, r.Cols}); files[s] == i {
				files[s]++
			}
		}
	}
	for i := range inputs {
		in := &inputs[i]
		if !in.prefer(func(r format.Reading) bool { return files[shape{r.Rows, r.Cols}] == len(inputs) }) {
			in.prefer(func(r format.Reading) bool { return !r.Naive && !r.Strained })
			in.readings = in.readings[:1]
		}
	}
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
