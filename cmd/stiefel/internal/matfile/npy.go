package matfile

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"
)

// A .npy file is the magic string, two bytes of version, the length of a header,
// the header as a Python dictionary, and the entries.
const npyMagic = "\x93NUMPY"

var (
	npyType  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([^'"]*)['"]`)
	npyOrder = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([^)]*)\)`)
	npyReal  = regexp.MustCompile(`^([<>](f[48]|[iu][1248])|\|[iu]1)$`)
)

type npyHeader struct {
	shape   Array
	descr   string // such as <f8: the byte order, the kind and the width
	fortran bool
	length  int // in bytes, from the start of the file
}

// readNPY reads a file of the given size, which is −1 if unknown.
func readNPY(in io.Reader, size int64, opts Options) (Array, error) {
	h, err := readNPYHeader(in)
	if err != nil {
		return Array{}, err
	}
	a, width := h.shape, int(h.descr[2]-'0')
	total, err := entries(opts, a.Count, a.Rows, a.Cols)
	if err != nil {
		return Array{}, err
	}
	cutOff := func(found int64) error {
		return fmt.Errorf("the file is cut off: its header promises %d entries, and it holds %d", total, found)
	}
	s := store{opts: opts}
	if size >= 0 {
		if found := (size - int64(h.length)) / int64(width); found < int64(total) {
			return Array{}, cutOff(found)
		}
		if opts.dry {
			return Array{}, nil
		}
		s.data = make([]float64, 0, total)
	}
	block := make([]byte, 1<<15)
	for s.count < total {
		n, err := io.ReadFull(in, block[:min(total-s.count, len(block)/width)*width])
		if err == io.EOF || err == io.ErrUnexpectedEOF {
			return Array{}, cutOff(int64(s.count + n/width))
		} else if err != nil {
			return Array{}, err
		}
		for i := 0; i < n; i += width {
			x := h.entry(block[i : i+width])
			if x-x != 0 {
				return Array{}, fmt.Errorf("%s is %v, which is not a finite number", h.place(s.count), x)
			}
			if err := s.add(x); err != nil {
				return Array{}, err
			}
		}
	}
	if n, _ := io.ReadFull(in, block[:1]); n > 0 {
		return Array{}, errors.New("the file goes on after its array; save several frames as one 3-D array")
	}
	if a.Data = s.data; h.fortran {
		a.Data = make([]float64, total)
		for at, x := range s.data {
			k, i, j := h.indices(at)
			a.Data[(k*a.Rows+i)*a.Cols+j] = x
		}
	}
	return a, nil
}

func readNPYHeader(in io.Reader) (h npyHeader, err error) {
	take := func(n int) []byte {
		b := make([]byte, n)
		if _, failure := io.ReadFull(in, b); failure != nil && err == nil {
			err = errors.New("the file is cut off within its .npy header")
		}
		h.length += n
		return b
	}
	version := take(len(npyMagic) + 2)[len(npyMagic)]
	if err == nil && (version < 1 || version > 3) {
		return h, fmt.Errorf("the file is .npy version %d; versions 1 to 3 are read", version)
	}
	length := uint32(binary.LittleEndian.Uint16(take(2)))
	if version > 1 {
		length |= uint32(binary.LittleEndian.Uint16(take(2))) << 16
	}
	if length > 1<<20 {
		return h, fmt.Errorf("the .npy header claims a length of %d bytes", length)
	}
	text := string(take(int(length)))
	if err != nil {
		return h, err
	}
	descr, order, shape := npyType.FindStringSubmatch(text), npyOrder.FindStringSubmatch(text), npyShape.FindStringSubmatch(text)
	switch {
	case order == nil || shape == nil:
		return h, errors.New("the .npy header is damaged: it lacks the order or the shape")
	case descr == nil:
		return h, errors.New("the array holds records; save plain float64 or float32")
	case !npyReal.MatchString(descr[1]):
		return h, fmt.Errorf("the array has the type %s; save it as float64 or float32", excerpt(descr[1]))
	}
	h.descr, h.fortran = descr[1], order[1] == "True"
	h.shape, err = parseShape(shape[1])
	return h, err
}

// parseShape reads the inside of a Python tuple.
func parseShape(tuple string) (Array, error) {
	var sizes []int
	for _, field := range strings.Fields(strings.ReplaceAll(tuple, ",", " ")) {
		n, ok := size(strings.TrimSuffix(field, "L")) // Python 2 marks a long
		if !ok {
			return Array{}, fmt.Errorf("the .npy header is damaged: its shape is %s", excerpt(tuple))
		}
		sizes = append(sizes, n)
	}
	return shapeOf(sizes)
}

// shapeOf takes one axis as a column, two as a matrix and three as a list.
func shapeOf(sizes []int) (Array, error) {
	switch len(sizes) {
	case 0:
		return Array{Count: 1, Rows: 1, Cols: 1}, nil
	case 1:
		return Array{Count: 1, Rows: sizes[0], Cols: 1}, nil
	case 2:
		return Array{Count: 1, Rows: sizes[0], Cols: sizes[1]}, nil
	case 3:
		return Array{Count: sizes[0], Rows: sizes[1], Cols: sizes[2], List: true}, nil
	}
	return Array{}, fmt.Errorf("the array has %d axes; a list of frames has 3", len(sizes))
}

func (h *npyHeader) entry(b []byte) float64 {
	var bits uint64
	for i := range b {
		if h.descr[0] == '<' {
			i = len(b) - 1 - i
		}
		bits = bits<<8 | uint64(b[i])
	}
	switch spare := 64 - 8*len(b); {
	case h.descr[1] == 'u':
		return float64(bits)
	case h.descr[1] == 'i':
		return float64(int64(bits<<spare) >> spare)
	case len(b) == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// indices returns the matrix, the row and the column of an entry of the file.
func (h *npyHeader) indices(at int) (k, i, j int) {
	a := h.shape
	if h.fortran {
		return at % a.Count, at / a.Count % a.Rows, at / a.Count / a.Rows
	}
	return at / a.Cols / a.Rows, at / a.Cols % a.Rows, at % a.Cols
}

func (h *npyHeader) place(at int) string {
	k, i, j := h.indices(at)
	if h.shape.List {
		return fmt.Sprintf("entry [%d, %d, %d]", k, i, j)
	}
	return fmt.Sprintf("entry [%d, %d]", i, j)
}

func writeNPY(w *bufio.Writer, a Array) {
	shape := fmt.Sprintf("%d, %d", a.Rows, a.Cols)
	if a.List {
		shape = fmt.Sprintf("%d, %s", a.Count, shape)
	}
	header := "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + "), }"
	header += strings.Repeat(" ", 63-(len(npyMagic)+4+len(header))%64) + "\n" // aligns the entries
	w.WriteString(npyMagic + "\x01\x00")
	w.Write(binary.LittleEndian.AppendUint16(nil, uint16(len(header))))
	w.WriteString(header)
	for _, x := range a.Data {
		w.Write(binary.LittleEndian.AppendUint64(w.AvailableBuffer(), math.Float64bits(x)))
	}
}
