package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// A list is the numbers of a flag: written out, or in a file that is yet to be loaded.
type list struct {
	values []float64
	file   string
}

// set adds to a list, so that its flag may be repeated.
func (l *list) set(value string) error {
	file, inFile := strings.CutPrefix(value, "@")
	switch {
	case l.file != "" || inFile && l.values != nil:
		return errors.New("given once, as @FILE stands for the whole list")
	case inFile && file != "":
		l.file = file
		return nil
	}
	for field := range strings.SplitSeq(value, ",") {
		x, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil || x-x != 0 {
			return errors.New("finite numbers with commas between them, or @FILE")
		}
		l.values = append(l.values, x)
	}
	return nil
}

// fault returns an error in the values: a wrong call, or bad data in their file.
func (l *list) fault(format string, args ...any) error {
	if l.file == "" {
		return usagef(format, args...)
	}
	return fmt.Errorf("%s: %w", nameOfPath(l.file), fmt.Errorf(format, args...))
}

// openNumbers returns the readings of a file of parameters or weights. These often
// count up just as labels do, so no number is taken for a label.
func (c *call) openNumbers(path string) (input, error) {
	in, err := c.open(path, format.Options{Labels: format.NoLabels, Decimal: c.reading.Decimal})
	if err == nil {
		err = in.readings[0].Err
		if in.prefer(func(r format.Reading) bool { return r.Err == nil }) && slices.ContainsFunc(in.readings, isPlain) {
			return in, nil
		}
	}
	if err != nil {
		return in, fmt.Errorf("%s: %w", in.name, withoutPath(err))
	}
	return in, nil
}

// settle returns the one reading that is left after each test, and then the spelling, has had its say.
func (in input) settle(tests ...func(format.Reading) bool) (format.Array, error) {
	for _, test := range append(tests, isPlain) {
		in.prefer(test)
	}
	if len(in.readings) > 1 {
		return format.Array{}, fmt.Errorf("%s: %w", in.name, format.Doubt(in.readings[0], in.readings[1]))
	}
	if count := in.array().Count; count > 1 {
		return format.Array{}, fmt.Errorf("%s is a list of %d matrices, where one table of numbers is needed", in.name, count)
	}
	return in.array(), nil
}

func isPlain(r format.Reading) bool  { return !r.Strained }
func isVector(r format.Reading) bool { return r.Rows == 1 || r.Cols == 1 }

// loadVector reads the file of a list, if it has one, as one row or one column.
// Between readings, the expected length decides, unless it is 0.
func (c *call) loadVector(flag string, l *list, length int) error {
	if l.file == "" {
		return nil
	}
	in, err := c.openNumbers(l.file)
	if err != nil {
		return err
	}
	a, err := in.settle(isVector, func(r format.Reading) bool { return len(r.Data) == length })
	if l.values = a.Data; err == nil && min(a.Rows, a.Cols) > 1 {
		return l.fault("%s needs one row or one column, not %d × %d", flag, a.Rows, a.Cols)
	}
	return err
}

// loadOneEach loads a list that, if it is given, has a value for every frame.
func (c *call) loadOneEach(flag string, l *list, p *problem) error {
	if err := c.loadVector(flag, l, p.frames.count); err != nil {
		return err
	}
	if l.values != nil && len(l.values) != p.frames.count {
		return l.fault("%s has %s for %s", flag, plural(len(l.values), "value"), plural(p.frames.count, "frame"))
	}
	return nil
}
