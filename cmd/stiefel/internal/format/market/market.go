// Package market is the Matrix Market format.
package market

import (
	"bufio"
	"fmt"
	"regexp"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

var start = regexp.MustCompile(`^\s*(?i:%%?MatrixMarket)`)

// Format reads and writes Matrix Market files.
type Format struct{}

// Match looks for the banner.
func (Format) Match(head []byte) bool { return start.Match(head) }

// Read returns the one reading of a file.
func (Format) Read(in format.Source, opts format.Options) ([]format.Reading, error) {
	lines := lex.NewLines(in)
	h, err := readHeader(lines, opts.Sparse)
	switch {
	case err != nil:
		return nil, err
	case !h.coordinate:
		return format.Only(readArray(lines, h, opts))
	case h.shape.Complex:
		return format.Only(readComplexCoordinates(lines, h, opts))
	}
	return format.OnlySparse(readSparse(lines, h, opts))
}

// Write writes an array that is general.
func (Format) Write(w *bufio.Writer, a format.Array) {
	field := "real"
	if a.Complex {
		field = "complex"
	}
	w.WriteString("%%MatrixMarket matrix array " + field + " general\n")
	if a.List {
		fmt.Fprintf(w, "%% list of %s, one below the other\n", lex.Plural(a.Count, "frame"))
	}
	fmt.Fprintf(w, "%d %d\n", a.Count*a.Rows, a.Cols/a.Width())
	for j := 0; j < a.Cols; j += a.Width() {
		for i := j; i < len(a.Data); i += a.Cols {
			lex.WriteNumber(w, a.Data[i])
			if a.Complex {
				w.WriteByte(' ')
				lex.WriteNumber(w, a.Data[i+1])
			}
			w.WriteByte('\n')
		}
	}
}
