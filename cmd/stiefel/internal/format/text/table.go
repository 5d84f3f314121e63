package text

import (
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// A table collects the rows of a text file, and how they are spelled.
type table struct {
	layout
	stack
	opts  format.Options
	store format.Store
	err   error
	cells []cell

	// The spelling of the top left number, of the others in the first row and in
	// the first column, and of all the rest.
	corner, top, side, inner spelling
	decimals                 decimals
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
	if err := t.beginRow(l); err != nil {
		return err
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
	return nil
}

func (t *table) addCell(line, j int, leftmost bool) error {
	c := t.cells[j]
	x, k := parseNumber(c.text)
	if !k.number() {
		advice := ""
		if k := c.kind(); t.rows == 1 && k != missing && t.heading == untitled {
			advice = "; if the line is a header, pass --labels header or --labels both"
		} else if j == 0 && t.width > 1 && k != missing && k != empty {
			advice = "; if the first column is labels, pass --labels index or --labels both"
		}
		return lex.ErrorAt(line, "cell %d %s%s", t.margin+j+1, lex.Fault(c.text), advice)
	}
	s := &t.inner
	switch {
	case t.rows == 1 && leftmost:
		s = &t.corner
	case t.rows == 1:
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
