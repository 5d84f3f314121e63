package main

import (
	"errors"
	"os"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// open returns the readings of FILE or FILE:NAME, within the memory at hand.
func (c *call) open(operand string, opts format.Options) (in input, err error) {
	in.name = nameOfPath(operand)
	path, variable := files.SplitOperand(operand)
	source := c.stdin
	if path == "-" {
		if isTerminal(source) {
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
	counted := newCountedReader(source, c.console)
	opts.Variable, opts.Budget, opts.Glimpse = variable, c.budget(), &in.glimpse
	in.readings, err = files.Read(counted.reader(), opts)
	if shortage := (format.Shortage{}); errors.As(err, &shortage) {
		in.glimpse, err = nil, explainShortage(shortage, counted.share())
	}
	return in, err
}

// isStdin reports whether an operand is - or -:NAME.
func isStdin(operand string) bool {
	path, _ := files.SplitOperand(operand)
	return path == "-"
}

func nameOfPath(operand string) string {
	if isStdin(operand) {
		return "standard input" + operand[1:]
	}
	return operand
}
