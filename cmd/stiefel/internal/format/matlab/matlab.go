// Package matlab is the format of MAT-files of versions 5 to 7, which MathWorks'
// "MAT-File Format" calls Level 5.
//
// After a header of 128 bytes, a file is a sequence of elements. Each has a tag
// with its type and its size in bytes. A variable is an element, compressed or
// not, whose data are further ones: its flags, sizes, name and entries.
package matlab

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/raw"
)

const (
	headerSize = 128
	title      = "MATLAB 5.0 MAT-file"
	// The header ends in a version and the letters MI, each as 16 bits in the file's byte order.
	markLittle, markBig = "\x00\x01IM", "\x01\x00MI"
	hdf5Little, hdf5Big = "\x00\x02IM", "\x02\x00MI" // version 7.3, whatever its title says
)

// Format reads and writes MAT-files.
type Format struct{}

func mark(head []byte) string {
	return string(head[min(len(head), headerSize-4):min(len(head), headerSize)])
}

// Match accepts every version, so that Read can name those that it refuses.
func (Format) Match(head []byte) bool {
	return slices.Contains([]string{markLittle, markBig, hdf5Little, hdf5Big}, mark(head)) ||
		isVersion4(head) || bytes.HasPrefix(head, []byte(title))
}

// isVersion4 looks for the five integers that start such a file: a type of four
// decimal digits, two sizes, a flag, and the length of a name that ends in 0.
func isVersion4(head []byte) bool {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		var h struct{ Type, Rows, Cols, Complex, Name uint32 }
		n, err := binary.Decode(head, order, &h)
		if err == nil && h.Type < 5000 && h.Type/100%10 == 0 && h.Complex <= 1 &&
			h.Name > 1 && int64(bytes.IndexByte(head[n:], 0)) == int64(h.Name)-1 {
			return true
		}
	}
	return false
}

// Read returns the one reading of the variable that opts names, or of the only matrix.
func (Format) Read(in format.Source, opts format.Options) ([]format.Reading, error) {
	f, err := openFile(in.Content)
	if err != nil {
		return nil, err
	}
	elements, variables, err := f.list(opts.Budget)
	if err != nil {
		return nil, err
	}
	for i, e := range elements {
		if opts.Sparse && e.isSparse() {
			admitSparse(&variables[i], e.flags)
		}
	}
	i, err := format.Choose(variables, opts.Variable)
	if err != nil {
		return nil, err
	}
	if elements[i].isSparse() {
		s, err := f.readSparse(elements[i], variables[i], opts)
		return format.OnlySparse(s, variables[i].Blame(err))
	}
	a, err := f.read(elements[i], variables[i], opts)
	return format.Only(a, variables[i].Blame(err))
}

// Variables names the variables of a file.
func (Format) Variables(content format.Content) (names []string, err error) {
	f, err := openFile(content)
	if err != nil {
		return nil, err
	}
	_, variables, err := f.list(nil)
	for _, v := range variables {
		names = append(names, v.Name)
	}
	return names, err
}

// openFile reads the header.
func openFile(content format.Content) (file, error) {
	f := file{Content: content}
	head, err := io.ReadAll(io.NewSectionReader(f, 0, headerSize))
	switch {
	case err != nil:
		return f, err
	case isVersion4(head):
		return f, errors.New("the file is a MAT-file of version 4; save it with -v7")
	case mark(head) == markLittle:
		f.order = binary.LittleEndian
	case mark(head) == markBig:
		f.order = binary.BigEndian
	case mark(head) == hdf5Little, mark(head) == hdf5Big:
		return f, errors.New("the file is a MAT-file of version 7.3, which is HDF5; save it with -v7")
	case len(head) < headerSize:
		return f, errors.New("the file is cut off within its MAT-file header")
	default:
		return f, damaged("its header lacks the version and the byte order")
	}
	return f, nil
}

func damaged(cause string, args ...any) error {
	return fmt.Errorf("the file is damaged: "+cause, args...)
}

// Write writes the one variable [format.Written] as uncompressed little-endian
// doubles. A list is n × p × K.
func (Format) Write(w *bufio.Writer, a format.Array) {
	order := binary.LittleEndian
	tag := func(b []byte, kind, size uint32) []byte { return order.AppendUint32(order.AppendUint32(b, kind), size) }
	element := func(b []byte, kind uint32, data any) []byte {
		b, _ = binary.Append(tag(b, kind, uint32(binary.Size(data))), order, data)
		return append(b, make([]byte, -len(b)&7)...)
	}
	parts, flags := a.Width(), uint32(classDouble)
	if a.Complex {
		flags |= flagComplex
	}
	sizes, partSize := []int32{int32(a.Rows), int32(a.Cols / parts)}, 8*uint32(len(a.Data)/parts)
	if a.List {
		sizes = append(sizes, int32(a.Count))
	}
	start := element(nil, miUint32, []uint32{flags, 0})
	start = element(start, miInt32, sizes)
	start = element(start, miInt8, []byte(format.Written))

	fmt.Fprintf(w, "%-116s%s%s", title+", written by stiefel", make([]byte, 8), markLittle)
	w.Write(tag(nil, miMatrix, uint32(len(start))+uint32(parts)*(8+partSize)))
	w.Write(start)
	for part := range parts {
		w.Write(tag(nil, miDouble, partSize))
		for k := range a.Count {
			for j := part; j < a.Cols; j += parts {
				raw.WriteDoubles(w, a.At(k).Data[j:], a.Cols)
			}
		}
	}
}
