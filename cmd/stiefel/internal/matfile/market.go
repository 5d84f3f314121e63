package matfile

import (
	"bufio"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// Matrix Market has no lists. One is written as its matrices stacked, with a
// comment that says how many they are.
var marketList = regexp.MustCompile(`^% list of (\d+) frames?, one below the other$`)

// A marketHeader is all that comes before the entries.
type marketHeader struct {
	shape  Array
	mirror float64 // aᵢⱼ/aⱼᵢ if only the lower triangle is stored, or else 0
}

// firstRow returns the first row that is stored for column j.
func (h marketHeader) firstRow(j int) int {
	switch h.mirror {
	case 1:
		return j
	case -1:
		return j + 1
	}
	return 0
}

func readMarket(in io.Reader, opts Options) (Array, error) {
	lines := newLineReader(in)
	h, err := readMarketHeader(lines)
	if err != nil {
		return Array{}, err
	}
	a := h.shape
	total, err := entries(opts, a.Rows, a.Cols)
	if err != nil {
		return Array{}, errorAt(lines.number, "%w", err)
	}
	if h.mirror != 0 {
		total = (total + int(h.mirror)*a.Rows) / 2
	}
	s := store{opts: opts}
	for {
		text, err := lines.next()
		if err == io.EOF {
			break
		} else if err != nil {
			return Array{}, err
		}
		text, _, _ = strings.Cut(text, "%")
		for field := range strings.FieldsSeq(text) {
			x, k := parseNumber(field)
			switch {
			case !k.number() || strings.Contains(field, ","):
				return Array{}, errorAt(lines.number, "the entry %s", cell{text: field}.fault())
			case s.count == total:
				return Array{}, errorAt(lines.number, "the file goes on after the %d entries that its header promises", total)
			}
			if err := s.add(x); err != nil {
				return Array{}, err
			}
		}
	}
	if s.count < total {
		return Array{}, errorAt(lines.number, "the file is cut off: its header promises %d entries, and it holds %d", total, s.count)
	}
	if opts.dry {
		return Array{}, nil
	}
	a.Data = make([]float64, a.Rows*a.Cols)
	for j := range a.Cols {
		for i := h.firstRow(j); i < a.Rows; i++ {
			a.Data[i*a.Cols+j], s.data = s.data[0], s.data[1:]
			if h.mirror != 0 {
				a.Data[j*a.Cols+i] = h.mirror * a.Data[i*a.Cols+j]
			}
		}
	}
	a.Rows /= a.Count
	return a, nil
}

func readMarketHeader(lines *lineReader) (h marketHeader, err error) {
	h.shape.Count = 1
	for banner := false; ; {
		text, err := lines.next()
		if err == io.EOF {
			return h, errorAt(lines.number, "the file is cut off before the size of its matrix")
		} else if err != nil {
			return h, err
		}
		fields := strings.Fields(strings.ToLower(text))
		switch list := marketList.FindStringSubmatch(text); {
		case len(fields) == 0:
		case !banner:
			if h.mirror, err = parseBanner(fields); err != nil {
				return h, errorAt(lines.number, "%w", err)
			}
			banner = true
		case list != nil:
			h.shape.Count, _ = size(list[1])
			h.shape.List = true
		case fields[0][0] != '%':
			if err := h.parseSize(fields); err != nil {
				return h, errorAt(lines.number, "%w", err)
			}
			return h, nil
		}
	}
}

func parseBanner(fields []string) (mirror float64, err error) {
	if len(fields) == 5 && fields[1] == "matrix" && fields[2] == "array" &&
		slices.Contains([]string{"real", "double", "integer"}, fields[3]) {
		if i := slices.Index([]string{"skew-symmetric", "general", "symmetric"}, fields[4]); i >= 0 {
			return float64(i - 1), nil
		}
	}
	return 0, fmt.Errorf("the file is Matrix Market %s; save a dense real matrix, which is \"matrix array real\"",
		excerpt(strings.Join(fields[1:], " ")))
}

func (h *marketHeader) parseSize(fields []string) error {
	rows, rowsOK := size(fields[0])
	cols, colsOK := size(fields[len(fields)-1])
	switch a := &h.shape; {
	case len(fields) != 2 || !rowsOK || !colsOK:
		return fmt.Errorf("%s is not the numbers of rows and columns", excerpt(strings.Join(fields, " ")))
	case h.mirror != 0 && rows != cols:
		return fmt.Errorf("a matrix of %d × %d cannot have the symmetry that the first line gives it", rows, cols)
	case a.Count == 0 || rows%a.Count != 0:
		return fmt.Errorf("%d rows do not make a list of %d frames", rows, a.Count)
	}
	h.shape.Rows, h.shape.Cols = rows, cols
	return nil
}

func writeMarket(w *bufio.Writer, a Array) {
	w.WriteString("%%MatrixMarket matrix array real general\n")
	if a.List {
		fmt.Fprintf(w, "%% list of %s, one below the other\n", plural(a.Count, "frame"))
	}
	fmt.Fprintf(w, "%d %d\n", a.Count*a.Rows, a.Cols)
	for j := range a.Cols {
		for i := j; i < len(a.Data); i += a.Cols {
			writeNumber(w, a.Data[i])
			w.WriteByte('\n')
		}
	}
}
