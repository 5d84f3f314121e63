// Package market is the Matrix Market format, for dense real matrices.
package market

import (
	"bufio"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

var start = regexp.MustCompile(`^\s*(?i:%%?MatrixMarket)`)

// Matrix Market has no lists. One is written as its matrices stacked, with a
// comment that says how many they are.
var listComment = regexp.MustCompile(`^% list of (\d+) frames?, one below the other$`)

// A header is all that comes before the entries.
type header struct {
	shape  format.Array
	vector bool    // its size may be one number
	mirror float64 // aᵢⱼ/aⱼᵢ if only the lower triangle is stored, or else 0
}

// firstRow returns the first row that is stored for column j.
func (h header) firstRow(j int) int {
	switch h.mirror {
	case 1:
		return j
	case -1:
		return j + 1
	}
	return 0
}

// Format reads and writes Matrix Market files.
type Format struct{}

// Match looks for the banner.
func (Format) Match(head []byte) bool { return start.Match(head) }

// Read returns the one reading of a file.
func (Format) Read(in format.Source, opts format.Options) ([]format.Reading, error) {
	return format.Only(read(in, opts))
}

func read(in io.Reader, opts format.Options) (format.Array, error) {
	lines := lex.NewLines(in)
	h, err := readHeader(lines)
	if err != nil {
		return format.Array{}, err
	}
	a := h.shape
	total, err := opts.Entries(a.Rows, a.Cols)
	if err != nil {
		return format.Array{}, lex.ErrorAt(lines.Number(), "%w", err)
	}
	if h.mirror != 0 {
		total = (total + int(h.mirror)*a.Rows) / 2
	}
	s := format.NewStore(opts)
	for {
		text, err := lines.Next()
		if err == io.EOF {
			break
		} else if err != nil {
			return format.Array{}, err
		}
		text, _, _ = strings.Cut(text, "%")
		for field := range strings.FieldsSeq(text) {
			x, _, ok := lex.Number(field)
			switch {
			case !ok || strings.Contains(field, ","):
				return format.Array{}, lex.ErrorAt(lines.Number(), "the entry %s", lex.Fault(field))
			case s.Len() == total:
				return format.Array{}, lex.ErrorAt(lines.Number(), "the file goes on after the %d entries that its header promises", total)
			}
			if err := s.Add(x); err != nil {
				return format.Array{}, err
			}
		}
	}
	if s.Len() < total {
		return format.Array{}, lex.ErrorAt(lines.Number(), "%w", format.CutOff(total, int64(s.Len())))
	}
	if opts.Dry {
		return format.Array{}, nil
	}
	a.Data = make([]float64, a.Rows*a.Cols)
	stored := s.Data()
	for j := range a.Cols {
		for i := h.firstRow(j); i < a.Rows; i++ {
			a.Data[i*a.Cols+j], stored = stored[0], stored[1:]
			if h.mirror != 0 {
				a.Data[j*a.Cols+i] = h.mirror * a.Data[i*a.Cols+j]
			}
		}
	}
	a.Rows /= a.Count
	return a, nil
}

func readHeader(lines *lex.Lines) (h header, err error) {
	h.shape.Count = 1
	for begun := false; ; {
		text, err := lines.Next()
		if err == io.EOF {
			return h, lex.ErrorAt(lines.Number(), "the file is cut off before the size of its matrix")
		} else if err != nil {
			return h, err
		}
		fields := strings.Fields(strings.ToLower(text))
		switch list := listComment.FindStringSubmatch(text); {
		case len(fields) == 0:
		case !begun:
			if err := h.parseBanner(fields); err != nil {
				return h, lex.ErrorAt(lines.Number(), "%w", err)
			}
			begun = true
		case list != nil:
			h.shape.Count, _ = lex.Size(list[1])
			h.shape.List = true
		case fields[0][0] != '%':
			if err := h.parseSize(fields); err != nil {
				return h, lex.ErrorAt(lines.Number(), "%w", err)
			}
			return h, nil
		}
	}
}

// banner matches the kinds that are read, with their object and their symmetry.
var banner = regexp.MustCompile(`^(matrix|vector) array (?:real|double|integer|unsigned-integer)(?: (general|symmetric|skew-symmetric))?$`)

func (h *header) parseBanner(fields []string) error {
	kind := strings.Join(fields[1:], " ")
	if m := banner.FindStringSubmatch(kind); m != nil {
		h.vector, h.mirror = m[1] == "vector", map[string]float64{"symmetric": 1, "skew-symmetric": -1}[m[2]]
		return nil
	}
	return fmt.Errorf("the file is Matrix Market %s; save a dense real matrix, which is \"matrix array real\"", lex.Excerpt(kind))
}

func (h *header) parseSize(fields []string) error {
	if h.vector && len(fields) == 1 {
		fields = append(fields, "1")
	}
	rows, rowsOK := lex.Size(fields[0])
	cols, colsOK := lex.Size(fields[len(fields)-1])
	switch a := &h.shape; {
	case len(fields) != 2 || !rowsOK || !colsOK:
		return fmt.Errorf("%s is not the numbers of rows and columns", lex.Excerpt(strings.Join(fields, " ")))
	case h.mirror != 0 && rows != cols:
		return fmt.Errorf("a matrix of %d × %d cannot have the symmetry that the first line gives it", rows, cols)
	case a.Count == 0 || rows%a.Count != 0:
		return fmt.Errorf("%d rows do not make a list of %d frames", rows, a.Count)
	}
	h.shape.Rows, h.shape.Cols = rows, cols
	return nil
}

// Write writes an array that is real and general.
func (Format) Write(w *bufio.Writer, a format.Array) {
	w.WriteString("%%MatrixMarket matrix array real general\n")
	if a.List {
		fmt.Fprintf(w, "%% list of %s, one below the other\n", lex.Plural(a.Count, "frame"))
	}
	fmt.Fprintf(w, "%d %d\n", a.Count*a.Rows, a.Cols)
	for j := range a.Cols {
		for i := j; i < len(a.Data); i += a.Cols {
			lex.WriteNumber(w, a.Data[i])
			w.WriteByte('\n')
		}
	}
}
