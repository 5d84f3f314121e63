// Package npy is the format of NumPy's .npy files.
package npy

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// A .npy file is the magic string, two bytes of version, the length of a header,
// the header as a Python dictionary, and the entries.
const magic = "\x93NUMPY"

var (
	descrField = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([^'"]*)['"]`)
	orderField = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeField = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([^)]*)\)`)
)

type header struct {
	shape   format.Array
	descr   string // such as <f8: the byte order, the kind and the width
	fortran bool
	length  int // in bytes, from the start of the file
}

// Format reads and writes .npy files.
type Format struct{}

// Match looks for the magic string.
func (Format) Match(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

// Read returns the one reading of a file.
func (Format) Read(in format.Source, opts format.Options) ([]format.Reading, error) {
	return format.Only(read(in, opts))
}

func read(in format.Source, opts format.Options) (format.Array, error) {
	h, err := readHeader(in)
	if err != nil {
		return format.Array{}, err
	}
	a, width := h.shape, int(h.descr[2]-'0')
	total, err := opts.Entries(a.Count, a.Rows, a.Cols)
	if err != nil {
		return format.Array{}, err
	}
	cutOff := func(found int64) error {
		return fmt.Errorf("the file is cut off: its header promises %d entries, and it holds %d", total, found)
	}
	s := format.NewStore(opts)
	if in.Size >= 0 {
		if found := (in.Size - int64(h.length)) / int64(width); found < int64(total) {
			return format.Array{}, cutOff(found)
		}
		if opts.Dry {
			return format.Array{}, nil
		}
		s.Reserve(total)
	}
	block := make([]byte, 1<<15)
	for s.Len() < total {
		n, err := io.ReadFull(in, block[:min(total-s.Len(), len(block)/width)*width])
		if err == io.EOF || err == io.ErrUnexpectedEOF {
			return format.Array{}, cutOff(int64(s.Len() + n/width))
		} else if err != nil {
			return format.Array{}, err
		}
		for i := 0; i < n; i += width {
			x := h.entry(block[i : i+width])
			if x-x != 0 {
				return format.Array{}, fmt.Errorf("%s is %v, which is not a finite number", h.place(s.Len()), x)
			}
			if err := s.Add(x); err != nil {
				return format.Array{}, err
			}
		}
	}
	if n, _ := io.ReadFull(in, block[:1]); n > 0 {
		return format.Array{}, errors.New("the file goes on after its array; save several frames as one 3-D array")
	}
	if a.Data = s.Data(); h.fortran {
		a.Data = make([]float64, total)
		for at, x := range s.Data() {
			k, i, j := h.indices(at)
			a.Data[(k*a.Rows+i)*a.Cols+j] = x
		}
	}
	return a, nil
}

func readHeader(in io.Reader) (h header, err error) {
	take := func(n int) []byte {
		b := make([]byte, n)
		if _, failure := io.ReadFull(in, b); failure != nil && err == nil {
			err = errors.New("the file is cut off within its .npy header")
		}
		h.length += n
		return b
	}
	version := take(len(magic) + 2)[len(magic)]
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
	descr, order, shape := descrField.FindStringSubmatch(text), orderField.FindStringSubmatch(text), shapeField.FindStringSubmatch(text)
	switch {
	case order == nil || shape == nil:
		return h, errors.New("the .npy header is damaged: it lacks the order or the shape")
	case descr == nil:
		return h, errors.New("the array holds records; save plain float64 or float32")
	case canonical(descr[1]) == "":
		return h, fmt.Errorf("the array has the type %s; save it as float64 or float32", lex.Excerpt(descr[1]))
	}
	h.descr, h.fortran = canonical(descr[1]), order[1] == "True"
	h.shape, err = parseShape(shape[1])
	return h, err
}

var (
	realType = regexp.MustCompile(`^(f[48]|[iu][1248])$`)
	// synonyms leaves out C's long, whose width depends on who wrote the file.
	synonyms = map[string]string{
		"d": "f8", "float64": "f8", "double": "f8", "float": "f8", "f": "f4", "float32": "f4", "single": "f4",
		"b": "i1", "int8": "i1", "h": "i2", "int16": "i2", "i": "i4", "int32": "i4", "q": "i8", "int64": "i8",
		"B": "u1", "uint8": "u1", "H": "u2", "uint16": "u2", "I": "u4", "uint32": "u4", "Q": "u8", "uint64": "u8",
	}
)

// canonical spells a real type as NumPy writes it, such as <f8, and any other
// as "". Without a byte order it is little-endian, as nearly every machine is.
func canonical(descr string) string {
	order := "<"
	if strings.IndexAny(descr, "<>=|") == 0 {
		if descr[0] == '>' {
			order = ">"
		}
		descr = descr[1:]
	}
	if descr = cmp.Or(synonyms[descr], descr); !realType.MatchString(descr) {
		return ""
	}
	return order + descr
}

// parseShape reads the inside of a Python tuple.
func parseShape(tuple string) (format.Array, error) {
	var sizes []int
	for _, field := range strings.Fields(strings.ReplaceAll(tuple, ",", " ")) {
		n, ok := lex.Size(strings.TrimSuffix(field, "L")) // Python 2 marks a long
		if !ok {
			return format.Array{}, fmt.Errorf("the .npy header is damaged: its shape is %s", lex.Excerpt(tuple))
		}
		sizes = append(sizes, n)
	}
	return format.ShapeOf(sizes)
}

func (h *header) entry(b []byte) float64 {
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
func (h *header) indices(at int) (k, i, j int) {
	a := h.shape
	if h.fortran {
		return at % a.Count, at / a.Count % a.Rows, at / a.Count / a.Rows
	}
	return at / a.Cols / a.Rows, at / a.Cols % a.Rows, at % a.Cols
}

func (h *header) place(at int) string {
	k, i, j := h.indices(at)
	if h.shape.List {
		return fmt.Sprintf("entry [%d, %d, %d]", k, i, j)
	}
	return fmt.Sprintf("entry [%d, %d]", i, j)
}

// Write writes version 1, with little-endian float64 in C order.
func (Format) Write(w *bufio.Writer, a format.Array) {
	shape := fmt.Sprintf("%d, %d", a.Rows, a.Cols)
	if a.List {
		shape = fmt.Sprintf("%d, %s", a.Count, shape)
	}
	dict := "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + "), }"
	dict += strings.Repeat(" ", 63-(len(magic)+4+len(dict))%64) + "\n" // aligns the entries
	w.WriteString(magic + "\x01\x00")
	w.Write(binary.LittleEndian.AppendUint16(nil, uint16(len(dict))))
	w.WriteString(dict)
	for _, x := range a.Data {
		w.Write(binary.LittleEndian.AppendUint64(w.AvailableBuffer(), math.Float64bits(x)))
	}
}
