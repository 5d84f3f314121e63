package options

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// A List is the numbers of a flag, or the file that holds them.
type List struct {
	Values []float64
	File   string
}

// Numbers parses numbers with commas between them, or @FILE. It adds to the list, so the flag may be repeated.
func Numbers(l *List, text string) error {
	file, inFile := strings.CutPrefix(text, "@")
	switch {
	case l.File != "" || inFile && l.Values != nil:
		return errors.New("given once, as @FILE stands for the whole list")
	case inFile && file != "":
		l.File = file
		return nil
	}
	for field := range strings.SplitSeq(text, ",") {
		x, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil || x-x != 0 {
			return errors.New("finite numbers with commas between them, or @FILE")
		}
		l.Values = append(l.Values, x)
	}
	return nil
}

// File parses the name of an input file.
func File(l *List, text string) error {
	l.File = text
	return nil
}

// Fault returns an error in the values: a wrong call, or bad data in their file.
func (l List) Fault(format string, args ...any) error {
	if l.File == "" {
		return Usagef(format, args...)
	}
	return fmt.Errorf("%s: %w", NameOf(l.File), fmt.Errorf(format, args...))
}
