// Package format says what a file format is to the command line: something
// that reads and writes an [Array]. Each has a package below this one, and
// package files lists them.
//
// Text does not always say what it means: a first row of 0,1 may be a header or
// data. So a format does not guess. It returns every [Reading] that the file
// allows, and the caller, who knows what the matrix must be, chooses.
package format

import (
	"bufio"
	"io"
	"math"
)

// A Reader is one kind of file that is read.
type Reader interface {
	// Match reports whether a file that starts with head is of this kind.
	Match(head []byte) bool
	// Read returns the readings of a file that matches, of which there is at
	// least one. It takes memory only for numbers that are really there.
	Read(in Source, opts Options) ([]Reading, error)
}

// A Format is one kind of file that is also written.
type Format interface {
	Reader
	// Write writes a, whose entries are finite, so that Read returns the same
	// bits as its only reading. w keeps the first error for its Flush.
	Write(w *bufio.Writer, a Array)
}

// A Lister is a binary format whose files hold variables.
type Lister interface {
	// Variables names those of a file that matches, and reads none of their entries.
	Variables(content Content) ([]string, error)
}

// A Source is the content of a file, from its start.
type Source struct {
	*bufio.Reader         // for a textual format, decoded
	Content       Content // for a binary one
}

// Content is the bytes of a file in any order, even if they come from a pipe.
type Content interface {
	io.ReaderAt
	// Reach returns n, or the size of the file if that is less.
	Reach(n int64) (int64, error)
}

// From returns the content from an offset to its end.
func From(c Content, offset int64) *io.SectionReader {
	return io.NewSectionReader(c, offset, math.MaxInt64-offset)
}

// Options settles what a file leaves open. The zero value settles nothing.
type Options struct {
	Labels   Labels
	Decimal  byte   // '.', ',', or 0 for either
	Variable string // the one to read, in a file that names them

	// Sparse allows a real matrix that is stored sparse to come back as Reading.Sparse.
	Sparse bool

	Selection Selection
	// Glimpse, if not nil, is set if the file is one table, and for a text even if reading fails.
	Glimpse *Glimpse

	Limit  int     // the most numbers to accept, or 0 for MaxEntries
	Budget *Budget // the memory at hand, or nil for any
	Dry    bool    // check and count the numbers of a text, but do not keep them
}

// A Glimpse returns the first rows of a table, with all their cells, and NaN for those that are not numbers.
type Glimpse func() [][]float64

// GlimpsedRows is the most rows in a glimpse.
const GlimpsedRows = 12

// Labels says which edges of a table are labels although they are numbers.
type Labels string

// The values of Labels, as the flag --labels spells them.
const (
	NoLabels Labels = "none"
	Header   Labels = "header" // the first row
	Index    Labels = "index"  // the first column
	Both     Labels = "both"
)

// HasHeader reports whether the first row is labels.
func (l Labels) HasHeader() bool { return l == Header || l == Both }

// HasIndex reports whether the first column is labels.
func (l Labels) HasIndex() bool { return l == Index || l == Both }
