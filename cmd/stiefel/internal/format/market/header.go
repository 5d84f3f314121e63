package market

import (
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// Matrix Market has no lists. One is written as its matrices stacked, with a
// comment that says how many they are.
var listComment = regexp.MustCompile(`^% list of (\d+) frames?, one below the other$`)

// A header is all that comes before the entries.
type header struct {
	shape      format.Array // its Cols counts entries, even if they are complex
	vector     bool         // its size may be one number
	mirror     float64      // aᵢⱼ/aⱼᵢ if only the lower triangle is stored, or else 0
	hermitian  bool         // the mirror also conjugates
	coordinate bool         // each entry comes with its place
	listed     int          // how many do

	skewDiagonal bool // a skew-symmetric array has turned out to store its diagonal
}

// mirrors returns the factors that take the real and the imaginary part of aᵢⱼ to those of aⱼᵢ.
func (h header) mirrors() [2]float64 {
	if h.hermitian {
		return [2]float64{1, -1}
	}
	return [2]float64{h.mirror, h.mirror}
}

// newArray returns a zero array of the declared shape, which must be within the limit.
func (h header) newArray() format.Array {
	a := h.shape
	a.Rows, a.Cols = a.Rows/a.Count, a.Cols*a.Width()
	a.Data = make([]float64, a.Count*a.Rows*a.Cols)
	return a
}

// firstRow returns the first row that is stored for column j.
func (h header) firstRow(j int) int {
	switch {
	case h.mirror > 0 || h.skewDiagonal:
		return j
	case h.mirror < 0:
		return j + 1
	}
	return 0
}

// readHeader reads up to the line of sizes. Real coordinates pass only if sparse is set, and complex ones only if it is not.
func readHeader(lines *lex.Lines, sparse bool) (h header, err error) {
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
			if err := h.parseBanner(fields, sparse); err != nil {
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

// banner matches the object, the layout, the field and the symmetry of the kinds that may be read.
var banner = regexp.MustCompile(`^(matrix|vector) (array|coordinate) (real|double|integer|unsigned-integer|complex)` +
	`(?: (general|symmetric|skew-symmetric|hermitian))?$`)

func (h *header) parseBanner(fields []string, sparse bool) error {
	kind := strings.Join(fields[1:], " ")
	m := banner.FindStringSubmatch(kind)
	if m != nil {
		h.vector, h.coordinate, h.shape.Complex, h.hermitian = m[1] == "vector", m[2] == "coordinate", m[3] == "complex", m[4] == "hermitian"
		h.mirror = map[string]float64{"symmetric": 1, "hermitian": 1, "skew-symmetric": -1}[m[4]]
	}
	switch known := m != nil && !(h.vector && h.coordinate); {
	case known && h.coordinate && h.shape.Complex && sparse:
		return format.ErrComplexSparse
	case known && (!h.coordinate || h.shape.Complex || sparse):
		return nil
	case sparse:
		return fmt.Errorf("the file is Matrix Market %s; save it as \"matrix coordinate real\" or \"matrix array real\"", lex.Excerpt(kind))
	}
	return fmt.Errorf("the file is Matrix Market %s; save a dense real matrix, which is \"matrix array real\"", lex.Excerpt(kind))
}

func (h *header) parseSize(fields []string) error {
	if h.coordinate {
		var ok bool
		if h.listed, ok = lex.Size(fields[len(fields)-1]); !ok || len(fields) != 3 {
			return fmt.Errorf("%s is not the numbers of rows, columns and entries", lex.Excerpt(strings.Join(fields, " ")))
		}
		fields = fields[:2]
	}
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
