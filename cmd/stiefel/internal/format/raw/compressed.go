package raw

import (
	"errors"
	"fmt"
	"math"
)

// Compressed is the structure of a sparse matrix that is stored line by line,
// where a line is a row or a column. Line i has the stored entries from
// Pointers[i] up to Pointers[i+1], and Indices has their places within it.
type Compressed struct{ Pointers, Indices []float64 }

// Check returns how many entries are in use, if the pointers suit a matrix of so
// many lines and stored values. Some programs store more values than they use.
func (c Compressed) Check(lines, values int) (used int, err error) {
	if len(c.Pointers) != lines+1 {
		return 0, fmt.Errorf("the file is damaged: the sparse matrix needs %d pointers, and it has %d", lines+1, len(c.Pointers))
	}
	for i, p := range c.Pointers {
		if i == 0 && p != 0 || i > 0 && p < c.Pointers[i-1] {
			return 0, errors.New("the file is damaged: the pointers of the sparse matrix do not rise from 0")
		}
	}
	if last := c.Pointers[lines]; last > float64(min(len(c.Indices), values)) {
		return 0, fmt.Errorf("the file is damaged: the sparse matrix promises %.0f entries, and it has %d indices and %d values",
			last, len(c.Indices), values)
	}
	return int(c.Pointers[lines]), nil
}

// Each visits the entries of a structure that has passed Check, until one gives
// an error. The place of an entry is not checked, and k is its index among the values.
func (c Compressed) Each(visit func(line, place, k int) error) error {
	for line := range len(c.Pointers) - 1 {
		for k := int(c.Pointers[line]); k < int(c.Pointers[line+1]); k++ {
			if err := visit(line, Index(c.Indices[k]), k); err != nil {
				return err
			}
		}
	}
	return nil
}

// Index returns a stored integer as an int. One that would not fit 32 bits is
// clamped to a value that is still outside every matrix.
func Index(x float64) int { return int(max(-math.MaxInt32/2, min(x, math.MaxInt32/2))) }
