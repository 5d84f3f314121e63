package octave

import (
	"errors"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// perEntry is the bytes that an entry of a sparse matrix takes at the peak, as its slice grows.
const perEntry = 64

func (h header) isDiagonal() bool { return strings.TrimPrefix(h.kind, "float ") == "diagonal matrix" }

// isSparse reports whether h is that of a real matrix that is saved without its zeros.
func (h header) isSparse() bool { return h.kind == "sparse matrix" || h.isDiagonal() }

// sparse reads a line "row column value" for each entry, or the values of a diagonal.
func (s *scanner) sparse(h header, opts format.Options) (*format.Sparse, error) {
	if len(h.sizes) != 2 {
		return nil, errors.New("the header lacks the numbers of rows and columns")
	}
	m, total := &format.Sparse{Rows: h.sizes[0], Cols: h.sizes[1]}, h.nonzeros
	if h.isDiagonal() {
		total = min(m.Rows, m.Cols)
	}
	for _, size := range []int{m.Rows, m.Cols, max(total, 1)} {
		if _, err := opts.Entries(size); err != nil {
			return nil, err
		}
	}
	count := 0
	for ; s.err == nil && !s.atVariable(); s.advance() {
		text := strings.TrimSpace(s.text)
		if text == "" || text[0] == '#' || text[0] == '%' {
			continue
		}
		count++
		row, col, value := count, count, text
		if !h.isDiagonal() {
			row, value = cutIndex(value)
			col, value = cutIndex(value)
		}
		x, _, ok := lex.Number(value)
		switch line := s.lines.Number(); {
		case count > total:
			return nil, lex.ErrorAt(line, "it goes on after the %d entries that its header promises", total)
		case row < 1 || row > m.Rows || col < 1 || col > m.Cols:
			return nil, lex.ErrorAt(line, "%s does not start with a row and a column of the %d × %d matrix", lex.Excerpt(text), m.Rows, m.Cols)
		case !ok:
			return nil, lex.ErrorAt(line, "the entry %s", lex.Fault(value))
		case opts.Dry:
			continue
		}
		if err := opts.Budget.Take(perEntry, format.ForNumbers); err != nil {
			return nil, err
		}
		m.Entries = append(m.Entries, format.Entry{Row: int32(row - 1), Col: int32(col - 1), Value: x})
	}
	if count < total {
		return nil, lex.ErrorAt(s.lines.Number(), "%w", format.CutOff(total, int64(count)))
	}
	return m, nil
}

// cutIndex returns the index that starts text, or 0 if there is none, and the rest.
func cutIndex(text string) (index int, rest string) {
	digits, rest, _ := strings.Cut(text, " ")
	index, _ = lex.Size(digits)
	return index, strings.TrimSpace(rest)
}
