// Package npy is NumPy's formats: .npy for one array, and .npz for several.
package npy

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/raw"
)

// Format reads and writes .npy files.
type Format struct{}

// Match looks for the magic string.
func (Format) Match(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

// Read returns the one reading of a file.
func (Format) Read(in format.Source, opts format.Options) ([]format.Reading, error) {
	return format.Only(read(in, opts))
}

func read(in format.Source, opts format.Options) (format.Array, error) {
	h, err := readHeader(format.From(in.Content, 0))
	if err != nil {
		return format.Array{}, err
	}
	if kind, advice := h.refusal(); kind != "" {
		return format.Array{}, fmt.Errorf("the data is %s; %s", kind, advice)
	}
	b, err := h.block(opts, in.Content.Reach)
	if err != nil {
		return format.Array{}, err
	}
	return b.ReadAt(in.Content, h.length, opts.Budget)
}

// Write writes version 1, with little-endian float64 or complex128 in C order.
func (Format) Write(w *bufio.Writer, a format.Array) {
	shape := fmt.Sprintf("%d, %d", a.Rows, a.Cols/a.Width())
	if a.List {
		shape = fmt.Sprintf("%d, %s", a.Count, shape)
	} else if a.Vector {
		shape = fmt.Sprintf("%d,", a.Rows)
	}
	descr := "<f8"
	if a.Complex {
		descr = "<c16"
	}
	dict := "{'descr': '" + descr + "', 'fortran_order': False, 'shape': (" + shape + "), }"
	dict += strings.Repeat(" ", 63-(len(magic)+4+len(dict))%64) + "\n" // aligns the entries
	w.WriteString(magic + "\x01\x00")
	w.Write(binary.LittleEndian.AppendUint16(nil, uint16(len(dict))))
	w.WriteString(dict)
	raw.WriteDoubles(w, a.Data, 1)
}
