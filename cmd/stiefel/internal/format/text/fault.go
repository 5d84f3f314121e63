package text

import (
	"regexp"
	"slices"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

var grouped = regexp.MustCompile(`^[-+]?\d{1,3}([,. ']\d{3})+([.,]\d+)?$`)

// fault returns the error for cell j of the last row, which is no number.
func (t *table) fault(line, j int) error {
	c, advice := t.cell(j), ""
	switch k := c.kind(); {
	case t.mixed && c.isGap():
		return format.GapError{Line: line, Row: t.rows, Column: j + 1, Text: c.text}
	case t.mixed && j == t.Times && t.opts.Selection.Stamps:
		advice = ", nor a date such as 2024-02-29T13:05:00Z"
	case grouped.MatchString(c.text):
		advice = "; save the file without grouping of thousands"
	case t.mixed, k == missing:
	case t.rows == 1 && t.heading == untitled:
		advice = "; if the line is a header, pass --labels header or --labels both"
	case j == 0 && t.width > 1 && k != empty:
		advice = "; if the first column is labels, pass --labels index or --labels both"
	}
	return lex.ErrorAt(line, "cell %d %s%s", t.margin+j+1, lex.Fault(c.text), advice)
}

// misfit returns the error for a last row of the wrong width.
func (t *table) misfit(l line) error {
	for j, c := range t.cells {
		if !t.mixed && (j > 0 || !t.labelled) && !c.kind().number() {
			return t.fault(l.number, j)
		}
	}
	if !t.mixed && len(t.cells) < t.width && endsEmpty(l.text, t.separator) {
		return lex.ErrorAt(l.number, "cell %d is empty", t.margin+len(t.cells)+1)
	}
	return lex.ErrorAt(l.number, "the row has %s, but others have %d", lex.Plural(len(t.cells), "cell"), t.width)
}

// checkHeader refuses a table whose header names a last column that is empty throughout.
func (t *table) checkHeader(sample []line) error {
	top := sample[t.skip]
	if !t.mixed && t.skip > 0 && t.separator != ' ' && t.separator != '|' && endsEmpty(top.text, t.separator) &&
		survey(t.cut(nil, sample[t.skip-1])).count(word) > t.width {
		return lex.ErrorAt(top.number, "cell %d is empty", t.width+1)
	}
	return nil
}

// checkComments refuses a comment that could as well be a row with a label such
// as #2. Where the rows have no words for labels, or it has a date, it is a comment.
func (t *table) checkComments(comments []line) error {
	if !t.labelled || t.Times == 0 || slices.Contains(t.Columns, 0) {
		return nil
	}
	for _, l := range comments {
		cells := t.cut(nil, l)
		if len(cells) == 0 || !t.fits(cells) {
			continue
		}
		label := strings.TrimLeft(cells[0].text, "#%/ \t")
		if label == "" && t.separator == ' ' || numberedWord.MatchString(label) || frameMark.MatchString(l.text) {
			continue
		}
		if !slices.ContainsFunc(t.Columns, func(j int) bool { return j >= len(cells) || !cells[j].kind().number() }) {
			return lex.ErrorAt(l.number, "the line may be a comment or a row labelled %s; "+
				"put the label in double quotes, or remove the line", lex.Excerpt(cells[0].text))
		}
	}
	return nil
}

var summary = regexp.MustCompile(`^(?i:(grand |sub|column |overall )?(totals?|sums?|means?|averages?)|avg|median|std|stdev|sd|summe|gesamt|mittelwert)[.:]?$`)

// checkLastRow refuses a last row that sums up the others.
func (t *table) checkLastRow() error {
	if label := t.cells[indent(t.cells)].text; t.rows-t.begun > 1 && summary.MatchString(label) {
		return lex.ErrorAt(t.lastLine, "the last row is labelled %s, so it is not data; remove it, or rename it if it is", lex.Excerpt(label))
	}
	return nil
}
