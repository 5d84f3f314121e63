package text

import (
	"regexp"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// A table collects the rows of a text file, and how they are spelled.
type table struct {
	layout
	opts  format.Options
	store format.Store
	err   error
	cells []cell

	rows, firstLine int
	// The spelling of the top left number, of the others in the first row and in
	// the first column, and of all the rest.
	corner, top, side, inner spelling
	decimals                 decimals

	marks, frames int // frame marks before the last row, and matrices begun
	height, begun int // rows of the first matrix, and before the current one
	lastLine      int
}

// A spelling counts cells.
type spelling struct{ cells, whole, quoted int }

func (s spelling) plus(t spelling) spelling {
	return spelling{s.cells + t.cells, s.whole + t.whole, s.quoted + t.quoted}
}

func (s spelling) allWhole() bool  { return s.whole == s.cells }
func (s spelling) allQuoted() bool { return s.quoted == s.cells }

func newTable(sample []line, separator byte, opts format.Options) *table {
	t := &table{opts: opts, store: format.NewStore(opts)}
	var skip int
	t.layout, skip, t.err = findLayout(sample, separator, opts.Labels)
	for _, l := range sample[skip:] {
		t.add(l)
	}
	return t
}

func (t *table) sound() bool { return t.err == nil }

// add reads a line, unless an earlier one has failed.
func (t *table) add(l line) {
	if t.err == nil {
		t.err = t.addRow(l)
	}
}

func (t *table) addRow(l line) error {
	t.cells = t.cut(t.cells, l.text)
	switch {
	case len(t.cells) == 0 && l.text == `""`: // how pandas writes a NaN in a single column
		return lex.ErrorAt(l.number, "cell 1 is empty")
	case len(t.cells) == 0:
		return nil
	case len(t.cells) > maxCells:
		return lex.ErrorAt(l.number, "the line is above the limit of %d cells", maxCells)
	}
	if t.rows == 0 || l.marks != t.marks {
		if err := t.endFrame(); err != nil {
			return err
		}
		t.marks, t.begun = l.marks, t.rows
		t.frames++
	}
	if t.rows == 0 {
		t.firstLine = l.number
	}
	from := 0
	if t.labelled {
		from = 1
		if first := t.cells[0]; t.opts.Labels == "" && t.heading < short && first.kind() != word {
			return lex.ErrorAt(l.number, "cell 1 is %s, but other rows start with a word; "+
				"if all those are labels, pass --labels index", lex.Excerpt(first.text))
		}
	}
	for j := from; j < len(t.cells); j++ {
		if err := t.addCell(l.number, j, j == from); err != nil {
			return err
		}
	}
	switch {
	case len(t.cells) < t.width && endsEmpty(l.text, t.separator):
		return lex.ErrorAt(l.number, "cell %d is empty", t.margin+len(t.cells)+1)
	case len(t.cells) != t.width:
		return lex.ErrorAt(l.number, "the row has %s, but others have %d", lex.Plural(len(t.cells), "cell"), t.width)
	}
	t.rows, t.lastLine = t.rows+1, l.number
	return nil
}

func (t *table) addCell(line, j int, leftmost bool) error {
	c := t.cells[j]
	x, k := parseNumber(c.text)
	if !k.number() {
		advice := ""
		if k := c.kind(); t.rows == 0 && k != missing && t.heading == untitled {
			advice = "; if the line is a header, pass --labels header or --labels both"
		} else if j == 0 && t.width > 1 && k != missing && k != empty {
			advice = "; if the first column is labels, pass --labels index or --labels both"
		}
		return lex.ErrorAt(line, "cell %d %s%s", t.margin+j+1, lex.Fault(c.text), advice)
	}
	s := &t.inner
	switch {
	case t.rows == 0 && leftmost:
		s = &t.corner
	case t.rows == 0:
		s = &t.top
	case leftmost:
		s = &t.side
	}
	if s.cells++; c.quoted {
		s.quoted++
	}
	if k == whole {
		s.whole++
	} else if err := t.decimals.note(c.text, line, t.opts.Decimal); err != nil {
		return err
	}
	if err := t.store.Add(x); err != nil {
		return lex.ErrorAt(line, "%w", err)
	}
	return nil
}

// endFrame checks that the matrix just read is as tall as the first.
func (t *table) endFrame() error {
	if t.frames <= 1 {
		t.height = t.rows
	} else if rows := t.rows - t.begun; rows != t.height {
		return lex.ErrorAt(t.lastLine, "frame %d ends after %s, but the first has %d", t.frames, lex.Plural(rows, "row"), t.height)
	}
	return nil
}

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
		if mark = ','; strings.IndexByte(text, mark) < 0 {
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
