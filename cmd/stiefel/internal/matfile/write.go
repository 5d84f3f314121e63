package matfile

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"
)

// A Format is a way to write an Array, named by its extension.
type Format string

// The formats that are written.
const (
	CSV    Format = ".csv"
	TSV    Format = ".tsv"
	Spaces Format = ".txt"
	NPY    Format = ".npy"
	JSON   Format = ".json"
	Market Format = ".mtx"
)

// FormatOf returns the format that a file's extension names, or "" if it has none.
func FormatOf(path string) (Format, error) {
	switch f := Format(strings.ToLower(filepath.Ext(path))); f {
	case "", CSV, TSV, Spaces, NPY, JSON, Market:
		return f, nil
	case ".dat":
		return Spaces, nil
	default:
		return "", fmt.Errorf("%s names no format that is written; use .csv, .tsv, .txt, .dat, .npy, .json or .mtx", f)
	}
}

// Write writes a, whose entries are finite, so that Read returns the same bits
// as its only reading. The format "" is CSV.
func Write(out io.Writer, a Array, format Format) error {
	w := bufio.NewWriterSize(out, 1<<16) // it keeps the first error for Flush
	switch format {
	case NPY:
		writeNPY(w, a)
	case Market:
		writeMarket(w, a)
	case JSON:
		writeJSON(w, a, "\n")
		w.WriteByte('\n')
	case TSV:
		writeText(w, a, "\t")
	case Spaces:
		writeText(w, a, " ")
	default:
		writeText(w, a, ",")
	}
	return w.Flush()
}

func writeText(w *bufio.Writer, a Array, separator string) {
	for k := range a.Count {
		if a.List {
			fmt.Fprintf(w, "# frame %d of %d\n", k+1, a.Count)
		}
		for i := range a.Rows {
			row := a.At(k).Row(i)
			if k == 0 && i == 0 && needsPoint(a) {
				w.WriteString(strconv.FormatFloat(row[0], 'f', 1, 64))
				if row = row[1:]; len(row) > 0 {
					w.WriteString(separator)
				}
			}
			writeRow(w, row, separator)
			w.WriteByte('\n')
		}
	}
}

// needsPoint reports whether a has whole numbers that could be taken for labels,
// or for the first halves of numbers with decimal commas. Labels are never
// written 0.0, so that spelling of the first entry leaves no doubt.
func needsPoint(a Array) bool {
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
func hasPoint(a Array) bool {
	for _, x := range a.Data {
		if strings.Contains(strconv.FormatFloat(x, 'g', -1, 64), ".") {
			return true
		}
	}
	return false
}

func writeRow(w *bufio.Writer, row []float64, separator string) {
	for j, x := range row {
		if j > 0 {
			w.WriteString(separator)
		}
		writeNumber(w, x)
	}
}

// writeNumber writes the shortest digits that read back as x.
func writeNumber(w *bufio.Writer, x float64) {
	w.Write(strconv.AppendFloat(w.AvailableBuffer(), x, 'g', -1, 64))
}
