package text

import (
	"regexp"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// decimals is what the numbers of a table show of their decimal mark.
type decimals struct {
	mark  byte
	line  int    // where the mark was first seen
	text  string // in this number
	odds  odds   // that the commas are decimal, were they also able to separate cells
	plain bool   // some comma cannot be one that groups thousands
}

var (
	thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)
	// decimalOnly matches what nobody writes for a pair of integers, or hardly.
	decimalOnly = regexp.MustCompile(`^-0,|,0\d|^0,\d{3}|,\d+[eE]`)
)

// note records the mark in a number, which must be the same throughout.
func (d *decimals) note(text string, line int, want byte) error {
	mark := byte('.')
	if strings.IndexByte(text, mark) < 0 {
		mark = ','
		if strings.IndexByte(text, mark) < 0 {
			return nil
		}
	}
	switch {
	case want != 0 && mark != want:
		return lex.ErrorAt(line, "%s does not have the mark that --decimal names", lex.Excerpt(text))
	case d.mark == 0:
		d.mark, d.line, d.text = mark, line, text
	case d.mark != mark:
		return lex.ErrorAt(line, "%s and %s on line %d have different decimal marks", lex.Excerpt(text), lex.Excerpt(d.text), d.line)
	}
	if mark == '.' {
		return nil
	}
	d.plain = d.plain || want == ',' || !thousands.MatchString(text)
	switch {
	case d.odds == even:
	case want == ',':
		d.odds = even
	case strings.HasSuffix(text, ",0") || strings.HasSuffix(text, ",1"): // columns of the identity
	case decimalOnly.MatchString(text):
		d.odds = even
	default:
		d.odds = unlikely
	}
	return nil
}

// check refuses a table whose commas may all group thousands.
func (d *decimals) check() error {
	if d.mark == ',' && !d.plain {
		return lex.ErrorAt(d.line, "the comma in %s may be a decimal comma or group thousands; "+
			"pass --decimal comma, or save the file without grouping", lex.Excerpt(d.text))
	}
	return nil
}
