package text

import (
	"io"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// A table from which columns are selected may hold any text in the others. So its
// rows are cut more literally than those of a matrix: no cell is dropped, # starts
// no comment, and a quoted cell may run over several lines.

// maxRecord bounds the text that one open quote may swallow.
const maxRecord = 1 << 20

// complete joins to l the lines that its open quote runs over.
func (s *source) complete(l line) (line, error) {
	record := []byte(l.text)
	for open := true; open; {
		text, err := s.Next()
		if err == io.EOF || len(record) > len(l.text)+maxRecord {
			return l, lex.ErrorAt(l.number, "a quote is not closed")
		} else if err != nil {
			return l, err
		}
		record, open = append(append(record, ' '), text...), strings.Count(text, `"`)%2 == 0
	}
	l.text, l.tabs = string(record), s.EndingTabs()
	return l, nil
}

// endsInQuote reports whether a cell starts with a double quote that the line does not close.
func endsInQuote(text string) bool {
	for at := 0; ; {
		i := strings.IndexByte(text[at:], '"')
		if i < 0 {
			return false
		}
		if at += i; at > 0 && !strings.ContainsRune(separators, rune(text[at-1])) {
			at++ // as in 5"
		} else if length := lex.QuoteEnd(text[at:]); length == 0 {
			return true
		} else {
			at += length
		}
	}
}

// fields returns all the cells of a line in dst's memory, up to one beyond maxCells.
func fields(dst []cell, l line, separator byte) []cell {
	dst, text := dst[:0], l.text
	if separator != ';' {
		text = strings.TrimSuffix(text, ";")
	}
	for more := true; more && len(dst) <= maxCells; {
		var field string
		field, text, more = cutField(text, separator)
		dst = append(dst, unquote(trim(field)))
	}
	for i := 0; separator == '\t' && i < min(l.tabs, maxCells); i++ {
		dst = append(dst, cell{})
	}
	return dst
}
