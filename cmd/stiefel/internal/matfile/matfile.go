// Package matfile reads and writes the command line's files: delimited text,
// NumPy .npy, JSON and Matrix Market.
//
// Text does not always say what it means: a first row of 0,1 may be a header or
// data. So [Read] does not guess. It returns every [Reading] that the file
// allows, and the caller, who knows what the matrix must be, chooses.
//
// Input is streamed, and memory is taken only for numbers that are really there.
package matfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/orthoframe/orthoframe/mat"
)

// MaxEntries is the most numbers that a file may hold.
const MaxEntries = 1 << 28

// An Array is Count matrices of one shape, row by row and one after the other.
type Array struct {
	Count, Rows, Cols int
	Data              []float64
	List              bool // it is a list, even if Count is 1
}

// NewArray returns count zero matrices.
func NewArray(count, rows, cols int) Array {
	return Array{count, rows, cols, make([]float64, count*rows*cols), count > 1}
}

// At returns matrix i, which shares a's storage.
func (a Array) At(i int) mat.Dense[float64] {
	size := a.Rows * a.Cols
	return mat.Dense[float64]{Rows: a.Rows, Cols: a.Cols, Stride: a.Cols, Data: a.Data[i*size : (i+1)*size]}
}

// Transpose returns a copy of a with each matrix transposed.
func (a Array) Transpose() Array {
	t := Array{a.Count, a.Cols, a.Rows, make([]float64, 0, len(a.Data)), a.List}
	for i := range a.Count {
		t.Data = append(t.Data, a.At(i).Transpose().Data...)
	}
	return t
}

// Options settles what a text file leaves open. The zero value settles nothing.
type Options struct {
	Labels  Labels
	Decimal byte // '.', ',', or 0 for either

	limit int  // MaxEntries, or less in a test
	dry   bool // check and count the numbers, but do not keep them
}

// Labels says which edges of a table are labels although they are numbers.
type Labels string

// The values of Labels, as the flag --labels spells them.
const (
	NoLabels Labels = "none"
	Header   Labels = "header" // the first row
	Index    Labels = "index"  // the first column
	Both     Labels = "both"
)

func (l Labels) header() bool { return l == Header || l == Both }
func (l Labels) index() bool  { return l == Index || l == Both }

// Read returns the readings of a file, whose format it tells from the content.
// There is at least one, and only text can have more.
func Read(r io.Reader, opts Options) ([]Reading, error) {
	if opts.limit == 0 {
		opts.limit = MaxEntries
	}
	start, size := extent(r)
	if size > 2*int64(opts.limit) {
		// Only a file this large can be above the limit. Learn that before
		// taking gigabytes for it.
		dry := opts
		dry.dry = true
		if _, err := read(r, size, dry); err != nil {
			return nil, err
		}
		if _, err := r.(io.Seeker).Seek(start, io.SeekStart); err != nil {
			return nil, err
		}
	}
	return read(r, size, opts)
}

// extent returns the position in r and the number of bytes after it, which is
// −1 for a stream.
func extent(r io.Reader) (start, size int64) {
	s, ok := r.(io.Seeker)
	if !ok {
		return 0, -1
	}
	start, err := s.Seek(0, io.SeekCurrent)
	if err != nil {
		return 0, -1
	}
	end, err := s.Seek(0, io.SeekEnd)
	if _, back := s.Seek(start, io.SeekStart); err != nil || back != nil || end <= start {
		return 0, -1
	}
	return start, end - start
}

var (
	jsonStart   = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*([-\d\[\]{"]|null|NaN|$))`)
	marketStart = regexp.MustCompile(`^\s*(?i:%%?MatrixMarket)`)
)

// foreign lists the first bytes of formats that hold matrices but are not read.
var foreign = []struct{ magic, advice string }{
	{"PK\x03\x04", "a zip archive, such as .npz or .xlsx; save the matrix as .npy or CSV"},
	{"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"},
	{"\x1f\x8b", "compressed with gzip; unpack it first"},
	{"MATLAB 5.0 MAT", "a MAT-file; save the matrix with writematrix"},
	{"MATLAB 7.3 MAT", "a MAT-file; save the matrix with writematrix"},
	{"\x89HDF", "an HDF5 file; save the matrix as .npy or CSV"},
}

func read(r io.Reader, size int64, opts Options) ([]Reading, error) {
	const glance = 1024
	in := bufio.NewReaderSize(r, 1<<16)
	head, err := in.Peek(glance)
	if err != nil && err != io.EOF {
		return nil, err
	}
	if len(head) == 0 {
		return nil, errors.New("the file is empty")
	}
	if bytes.HasPrefix(head, []byte(npyMagic)) {
		return only(readNPY(in, size, opts))
	}
	for _, f := range foreign {
		if bytes.HasPrefix(head, []byte(f.magic)) {
			return nil, errors.New("the file is " + f.advice)
		}
	}
	in = decode(in, head)
	if head, err = in.Peek(glance); err != nil && err != io.EOF {
		return nil, err
	}
	switch {
	case bytes.IndexByte(head, 0) >= 0:
		return nil, errors.New("the file is binary, and not .npy")
	case marketStart.Match(head):
		return only(readMarket(in, opts))
	case jsonStart.Match(head):
		return only(readJSON(in, opts))
	}
	return readText(in, opts)
}

func only(a Array, err error) ([]Reading, error) {
	if err != nil {
		return nil, err
	}
	return []Reading{{Array: a}}, nil
}

// A store collects numbers up to the limit.
type store struct {
	opts  Options
	data  []float64
	count int
}

func (s *store) add(x float64) error {
	if s.count++; s.count > s.opts.limit {
		return tooLarge(s.opts)
	}
	if !s.opts.dry {
		if len(s.data) == cap(s.data) { // doubling copies less than append does
			s.data = slices.Grow(s.data, min(len(s.data), s.opts.limit-len(s.data)))
		}
		s.data = append(s.data, x)
	}
	return nil
}

func tooLarge(opts Options) error {
	return fmt.Errorf("the matrix is above the limit of %d entries", opts.limit)
}

// entries returns the product of the sizes that a header declares.
func entries(opts Options, sizes ...int) (int, error) {
	if slices.Min(sizes) < 1 {
		return 0, errors.New("the matrix is empty")
	}
	total := 1
	for _, size := range sizes {
		if size > opts.limit/total {
			return 0, tooLarge(opts)
		}
		total *= size
	}
	return total, nil
}

func errorAt(line int, format string, args ...any) error {
	return fmt.Errorf("line %d: %w", line, fmt.Errorf(format, args...))
}
