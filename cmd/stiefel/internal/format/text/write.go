package text

import (
	"bufio"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// Write writes a row to a line, and in a list a frame mark before each matrix.
func (f Format) Write(w *bufio.Writer, a format.Array) {
	writeRow := lex.WriteRow
	if a.Complex {
		writeRow = lex.WriteComplexRow
	}
	for k := range a.Count {
		if a.List {
			fmt.Fprintf(w, "# frame %d of %d\n", k+1, a.Count)
		}
		for i := range a.Rows {
			row := a.At(k).Row(i)
			if a.Timed {
				w.WriteString(a.TimeAt(k*a.Rows + i).String())
				w.WriteString(f.Separator)
				row = row[a.Width():]
			} else if k == 0 && i == 0 && !a.Complex && needsPoint(a) {
				w.WriteString(strconv.FormatFloat(row[0], 'f', 1, 64))
				row = row[1:]
				if len(row) > 0 {
					w.WriteString(f.Separator)
				}
			}
			writeRow(w, row, f.Separator)
			w.WriteByte('\n')
		}
	}
}

// needsPoint reports whether a has whole numbers that could be taken for labels,
// or for the first halves of numbers with decimal commas. Labels are never
// written 0.0, so that spelling of the first entry leaves no doubt.
func needsPoint(a format.Array) bool {
	wholeSide, identityLike := true, true
	for i := 0; i < len(a.Data); i += a.Cols {
		wholeSide = wholeSide && a.Data[i] == math.Trunc(a.Data[i])
		last := math.Abs(a.Data[i+a.Cols-1])
		identityLike = identityLike && (last == 0 || last == 1)
	}
	switch {
	case a.Data[0] != math.Trunc(a.Data[0]):
		return false
	case a.Cols == 2 && !identityLike && !hasPoint(a):
		return true
	case a.List:
		return false
	}
	return a.Rows > 1 && counts(a.Data, a.Cols, 1) ||
		a.Cols > 1 && wholeSide && (counts(a.Data, a.Rows, a.Cols) || identifies(a))
}

// hasPoint reports whether some entry is written with a decimal point.
func hasPoint(a format.Array) bool {
	for _, x := range a.Data {
		if strings.Contains(strconv.FormatFloat(x, 'g', -1, 64), ".") {
			return true
		}
	}
	return false
}
