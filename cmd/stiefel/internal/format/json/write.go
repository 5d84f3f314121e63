package json

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/stamp"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// Write writes an array of rows, or for a list an array of those. A complex
// array is an object with one for each part.
func (Format) Write(w *bufio.Writer, a format.Array) {
	writeArray(w, a, "\n")
	w.WriteByte('\n')
}

// A Field is a member of a JSON object. Its value is a [format.Array], a float64 or a
// slice of them, a slice of [stamp.Stamp], an int, a bool, or a string of printable ASCII.
type Field struct {
	Name  string
	Value any
}

// WriteObject writes the fields as one JSON object.
func WriteObject(out io.Writer, fields []Field) error {
	w := bufio.NewWriter(out)
	w.WriteByte('{')
	for i, f := range fields {
		if i > 0 {
			w.WriteByte(',')
		}
		fmt.Fprintf(w, "\n  %q: ", f.Name)
		switch value := f.Value.(type) {
		case format.Array:
			writeArray(w, value, "\n  ")
		case []float64:
			w.WriteByte('[')
			lex.WriteRow(w, value, ", ")
			w.WriteByte(']')
		case []stamp.Stamp:
			w.WriteByte('[')
			for j, s := range value {
				if j > 0 {
					w.WriteString(", ")
				}
				writeStamp(w, s)
			}
			w.WriteByte(']')
		case string:
			fmt.Fprintf(w, "%q", value)
		default:
			fmt.Fprint(w, value)
		}
	}
	w.WriteString("\n}\n")
	return w.Flush()
}

// writeArray writes a row to a line. newline is a line end with the current indentation.
func writeArray(w *bufio.Writer, a format.Array, newline string) {
	if a.Complex {
		writeParts(w, a, newline)
		return
	}
	w.WriteByte('[')
	if a.Vector {
		lex.WriteRow(w, a.Data, ", ")
		w.WriteByte(']')
		return
	}
	inner, items := newline+"  ", a.Rows
	if a.List {
		items = a.Count
	}
	for i := range items {
		if i > 0 {
			w.WriteByte(',')
		}
		w.WriteString(inner)
		if a.List {
			writeArray(w, format.Array{Count: 1, Rows: a.Rows, Cols: a.Cols, Data: a.At(i).Data}, inner)
			continue
		}
		w.WriteByte('[')
		row := a.At(0).Row(i)
		if a.Timed && a.TimeColumn != nil {
			writeStamp(w, a.TimeColumn[i])
			w.WriteString(", ")
			row = row[1:]
		}
		lex.WriteRow(w, row, ", ")
		w.WriteByte(']')
	}
	w.WriteString(newline + "]")
}

// writeStamp writes a date as a string, and a number with all its digits. JSON
// allows no plus sign, no leading zero, and no point without digits on both sides.
func writeStamp(w *bufio.Writer, s stamp.Stamp) {
	if s.IsDate() {
		fmt.Fprintf(w, "%q", s)
		return
	}
	text, negative := strings.CutPrefix(s.String(), "-")
	if negative {
		w.WriteByte('-')
	}
	text = strings.TrimLeft(text, "+0")
	if text == "" || text[0] < '1' || text[0] > '9' {
		w.WriteByte('0')
	}
	whole, fraction, _ := strings.Cut(text, ".")
	w.WriteString(whole)
	if fraction != "" && fraction[0] <= '9' {
		w.WriteByte('.')
	}
	w.WriteString(fraction)
}
