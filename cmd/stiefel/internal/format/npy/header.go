package npy

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/raw"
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
	sizes   []int
	descr   string // the type, which is empty for records
	fortran bool
	length  int64 // in bytes, from the start of the file
}

func readHeader(in io.Reader) (h header, err error) {
	take := func(n int) []byte {
		b := make([]byte, n)
		if err == nil {
			_, err = io.ReadFull(in, b)
		}
		if err == io.EOF || err == io.ErrUnexpectedEOF {
			err = errors.New("the file is cut off within its .npy header")
		}
		h.length += int64(n)
		return b
	}
	start := take(len(magic) + 2)
	if err == nil && string(start[:len(magic)]) != magic {
		return h, errors.New("the .npy header is damaged: it lacks its first bytes")
	}
	version := start[len(magic)]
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
	if order == nil || shape == nil {
		return h, errors.New("the .npy header is damaged: it lacks the order or the shape")
	}
	h.fortran = order[1] == "True"
	if descr != nil {
		h.descr = descr[1]
	}
	h.sizes, err = parseShape(shape[1])
	return h, err
}

var (
	numberType = regexp.MustCompile(`^(f[48]|c8|c16|[iu][1248])$`)
	// synonyms leaves out C's long, whose width depends on who wrote the file.
	synonyms = map[string]string{
		"d": "f8", "float64": "f8", "double": "f8", "float": "f8", "f": "f4", "float32": "f4", "single": "f4",
		"b": "i1", "int8": "i1", "h": "i2", "int16": "i2", "i": "i4", "int32": "i4", "q": "i8", "int64": "i8",
		"B": "u1", "uint8": "u1", "H": "u2", "uint16": "u2", "I": "u4", "uint32": "u4", "Q": "u8", "uint64": "u8",
		"complex64": "c8", "complex128": "c16", "complex": "c16",
	}
)

// canonical spells a type of number as NumPy writes it, such as <f8, and any other
// as "". Without a byte order it is little-endian, as nearly every machine is.
func canonical(descr string) string {
	order := "<"
	if strings.IndexAny(descr, "<>=|") == 0 {
		if descr[0] == '>' {
			order = ">"
		}
		descr = descr[1:]
	}
	descr = cmp.Or(synonyms[descr], descr)
	if !numberType.MatchString(descr) {
		return ""
	}
	return order + descr
}

// parseShape reads the inside of a Python tuple.
func parseShape(tuple string) (sizes []int, err error) {
	const maxAxes = 64 // NumPy's own limit
	for _, field := range strings.Fields(strings.ReplaceAll(tuple, ",", " ")) {
		n, ok := lex.Size(strings.TrimSuffix(field, "L")) // Python 2 marks a long
		if !ok || len(sizes) == maxAxes {
			return nil, fmt.Errorf("the .npy header is damaged: its shape is %s", lex.Excerpt(tuple))
		}
		sizes = append(sizes, n)
	}
	return sizes, nil
}

// refusal returns what keeps the array from being read and what to do about it, or nothing.
func (h header) refusal() (kind, advice string) {
	switch {
	case h.descr == "":
		return "an array of records", "save it as float64 or float32"
	case canonical(h.descr) == "" && strings.HasPrefix(strings.TrimLeft(h.descr, "<>=|"), "c"):
		return "of the type " + lex.Excerpt(h.descr), "save it as complex128 or complex64"
	case canonical(h.descr) == "":
		return "of the type " + lex.Excerpt(h.descr), "save it as float64 or float32"
	}
	return "", ""
}

// numberType returns the type of an entry that is not refused, or of its parts if it is complex.
func (h header) numberType() (t raw.Type, isComplex bool) {
	descr := canonical(h.descr)
	t = raw.Type{Big: descr[0] == '>', Kind: descr[1]}
	t.Width, _ = lex.Size(descr[2:])
	if t.Kind != 'c' {
		return t, false
	}
	t.Kind, t.Width = 'f', t.Width/2
	return t, true
}

// block describes the entries of an array that is not refused, if they are
// within the limit. Reach tells how far the file goes, as [format.Content] does.
func (h header) block(opts format.Options, reach func(int64) (int64, error)) (b raw.Block, err error) {
	if b.Shape, err = format.ShapeOf(h.sizes); err != nil {
		return b, err
	}
	b.Type, b.Shape.Complex = h.numberType()
	if _, err := opts.Entries(b.Shape.Count, b.Shape.Rows, b.Shape.Cols, b.Shape.Width()); err != nil {
		return b, err
	}
	b.Shape.Cols *= b.Shape.Width()
	b.Selection = opts.Selection
	if h.fortran {
		b.Order = raw.Fortran
	}
	switch end, err := reach(h.length + b.Size() + 1); {
	case err != nil:
		return b, err
	case end < h.length+b.Size():
		return b, b.CutOff(end - h.length)
	case end > h.length+b.Size():
		return b, errors.New("the file goes on after its array; save several frames as one 3-D array")
	}
	return b, nil
}
