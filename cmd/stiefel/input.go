package main

import (
	"fmt"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// A role is what a command needs of a file.
type role int

const (
	asFrame    role = iota // nearly orthonormal
	asMatrix               // anything tall
	asTangent              // anything with the shape of the frames
	asVelocity             // a list of those, one at each frame
)

func (r role) isTangent() bool { return r == asTangent || r == asVelocity }

// An input is a file, with the readings of it that are still in question.
type input struct {
	name     string
	role     role
	readings []format.Reading
	glimpse  format.Glimpse // nil if it cannot be a table
	start    quaternion     // the first, if it is a table of them
}

// array returns the content, once one reading is left.
func (in input) array() format.Array { return in.readings[0].Array }

// inputs are files whose matrices count as one list.
type inputs []input

func (files inputs) count() (total int) {
	for _, in := range files {
		total += in.array().Count
	}
	return total
}

// A sequence is the matrices of several files. It keeps no header for each, as
// that would take nearly the memory of a rotation.
type sequence struct {
	count  int
	arrays []format.Array
	starts []int // the index of each array's first matrix
}

func (files inputs) sequence() *sequence {
	s := new(sequence)
	for _, in := range files {
		s.arrays, s.starts = append(s.arrays, in.array()), append(s.starts, s.count)
		s.count += in.array().Count
	}
	return s
}

func (s *sequence) at(i int) matrix {
	k, found := slices.BinarySearch(s.starts, i)
	if !found {
		k--
	}
	return s.arrays[k].At(i - s.starts[k])
}

// all returns the matrices as the library takes them.
func (s *sequence) all() []matrix {
	all := make([]matrix, s.count)
	for i := range all {
		all[i] = s.at(i)
	}
	return all
}

// times returns those of --times-column, or nil.
func (files inputs) times() (all []float64) {
	for _, in := range files {
		all = append(all, in.readings[0].Times...)
	}
	return all
}

// nameOf names matrix i for a message.
func (files inputs) nameOf(i int) string {
	for i >= files[0].array().Count {
		i, files = i-files[0].array().Count, files[1:]
	}
	switch in := files[0]; {
	case in.array().Count == 1:
		return in.name
	case in.role == asVelocity:
		return fmt.Sprintf("%s (velocity %d)", in.name, i+1)
	default:
		return fmt.Sprintf("%s (frame %d)", in.name, i+1)
	}
}
