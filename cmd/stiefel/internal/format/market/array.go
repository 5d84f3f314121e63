package market

import (
	"fmt"
	"io"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// readArray reads entries that come column by column.
func readArray(lines *lex.Lines, h header, opts format.Options) (format.Array, error) {
	width := h.shape.Width()
	total, err := opts.Entries(h.shape.Rows, h.shape.Cols, width)
	if err != nil {
		return format.Array{}, lex.ErrorAt(lines.Number(), "%w", err)
	}
	if h.mirror != 0 {
		total = (total + int(h.mirror)*h.shape.Rows*width) / 2
	}
	most := total
	if h.mirror < 0 && h.shape.Complex { // older SciPy also writes the zeros on the diagonal
		most += h.shape.Rows * width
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
			case s.Len() == most:
				return format.Array{}, lex.ErrorAt(lines.Number(), "the file goes on after the %d entries that its header promises", total/width)
			}
			if err := s.Add(x); err != nil {
				return format.Array{}, err
			}
		}
	}
	if s.Len() < total {
		return format.Array{}, lex.ErrorAt(lines.Number(), "%w", format.CutOff(total/width, int64(s.Len()/width)))
	}
	if h.skewDiagonal = s.Len() > total; h.skewDiagonal && s.Len() < most {
		return format.Array{}, lex.ErrorAt(lines.Number(), "the file goes on after the %d entries that its header promises", total/width)
	}
	if opts.Dry {
		return format.Array{}, nil
	}
	return h.arrange(s.Data())
}

// arrange returns the array whose stored numbers are given.
func (h header) arrange(stored []float64) (format.Array, error) {
	a, mirrors := h.newArray(), h.mirrors()
	width := a.Width()
	for j := range h.shape.Cols {
		if h.hermitian && a.Complex && stored[1] != 0 {
			return format.Array{}, unrealDiagonal(j)
		}
		if h.skewDiagonal && (stored[0] != 0 || stored[1] != 0) {
			return format.Array{}, nonzeroDiagonal(j)
		}
		first := h.firstRow(j)
		for part := range width {
			for i := first; i < h.shape.Rows; i++ {
				x := stored[(i-first)*width+part]
				a.Data[i*a.Cols+j*width+part] = x
				if h.mirror != 0 && i != j {
					a.Data[j*a.Cols+i*width+part] = mirrors[part] * x
				}
			}
		}
		stored = stored[(h.shape.Rows-first)*width:]
	}
	return a, nil
}

func nonzeroDiagonal(i int) error {
	return fmt.Errorf("entry (%d, %d) is not zero, so the matrix is not skew-symmetric", i+1, i+1)
}

func unrealDiagonal(i int) error {
	return fmt.Errorf("entry (%d, %d) is not real, so the matrix is not hermitian", i+1, i+1)
}
