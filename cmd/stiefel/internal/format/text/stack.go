package text

import (
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// A stack counts rows, and the matrices into which frame marks divide them.
type stack struct {
	rows, firstLine, lastLine int
	marks, frames             int // frame marks before the last row, and matrices begun
	height, begun             int // rows of the first matrix, and before the current one
}

func (s *stack) beginRow(l line) error {
	if s.rows == 0 || l.marks != s.marks {
		if err := s.endFrame(); err != nil {
			return err
		}
		s.marks, s.begun = l.marks, s.rows
		s.frames++
	}
	if s.rows == 0 {
		s.firstLine = l.number
	}
	s.rows, s.lastLine = s.rows+1, l.number
	return nil
}

// endFrame checks that the matrix just read is as tall as the first.
func (s *stack) endFrame() error {
	if s.frames <= 1 {
		s.height = s.rows
	} else if rows := s.rows - s.begun; rows != s.height {
		return lex.ErrorAt(s.lastLine, "frame %d ends after %s, but the first has %d", s.frames, lex.Plural(rows, "row"), s.height)
	}
	return nil
}

// array returns the numbers of all the rows, once there are no more.
func (s *stack) array(store *format.Store, d *decimals) (format.Array, error) {
	if store.Len() == 0 {
		return format.Array{}, errNoNumbers
	}
	if err := s.endFrame(); err != nil {
		return format.Array{}, err
	}
	return format.Array{
		Count: s.frames, Rows: s.height, Cols: store.Len() / s.rows,
		Data: store.Data(), List: s.frames > 1 || s.marks > 0,
	}, d.check()
}
