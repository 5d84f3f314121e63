package text

import (
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// A layout is where the numbers of a table are.
type layout struct {
	separator byte
	margin    int  // empty columns at the left, as in a sheet that starts at B2
	width     int  // cells in a row, with its label
	labelled  bool // the first cell of a row is a label for certain
	heading   heading
}

// A heading is what the line above the first row says about the columns.
type heading int

const (
	untitled heading = iota
	named            // a name for every column
	short            // one name too few, as R's write.table puts above row labels
	cornered         // a first column set apart, as by the empty name that pandas and write.csv give it
)

// cut returns the cells of a line in dst's memory.
func (y *layout) cut(dst []cell, text string) []cell {
	dst = split(dst, text, y.separator)
	return slices.Delete(dst, 0, min(y.margin, indent(dst)))
}

// indent returns the number of empty cells at the start.
func indent(cells []cell) int {
	return max(0, slices.IndexFunc(cells, func(c cell) bool { return c.text != "" }))
}

// findLayout judges a table by its first lines, and returns how many of those
// are its title and header.
func findLayout(sample []line, separator byte, labels format.Labels) (y layout, skip int, err error) {
	y.separator = separator
	y.measure(sample)
	lines, counts := make([][]cell, len(sample)), make([]census, len(sample))
	var firsts []cell // of the lines with numbers, but for a first that may be a header
	rows := 0
	for i, l := range sample {
		lines[i] = y.cut(nil, l.text)
		if counts[i] = survey(lines[i]); counts[i].cells == y.width && counts[i].count(whole, fraction) > 0 {
			if rows++; rows == 2 && firsts[0].kind() <= word {
				firsts = firsts[:0]
			}
			firsts = append(firsts, lines[i][0])
		}
	}
	words := survey(firsts).count(word)
	y.labelled = y.width > 1 && words > 0 && words == len(firsts)

	for ; skip < len(sample) && y.isTitle(counts[skip]); skip++ {
		if counts[skip].cells > 0 {
			y.heading = y.headingOf(counts[skip])
		}
	}
	if skip == len(sample) {
		return y, 0, errNoNumbers
	}
	if skip > 0 && separator != ' ' && counts[skip-1].count(word) > y.width && endsEmpty(sample[skip].text, separator) {
		return y, 0, lex.ErrorAt(sample[skip].number, "cell %d is empty", y.width+1)
	}
	if y.heading == short && labels == format.Header && !y.labelled {
		y.heading = untitled // with no row labels, too few words are a title
	}
	top := lines[skip]
	numbered := survey(firsts).count(whole) == len(firsts)
	if rows > 0 && y.isNumberedHeader(top, numbered) {
		y.heading, skip = cornered, skip+1
	} else if labels.HasHeader() && y.heading == untitled {
		y.heading, skip = max(y.headingOf(counts[skip]), named), skip+1
	}
	y.labelled = y.labelled || labels.HasIndex() ||
		y.heading >= short && words > 0 && 2*words >= len(firsts) ||
		y.heading == cornered && numbered && labels == format.Header
	return y, skip, nil
}

func endsEmpty(text string, separator byte) bool { return text[len(text)-1] == separator }

// measure sets the margin that all rows share, and their most common width.
func (y *layout) measure(sample []line) {
	seen, widest := map[int]int{}, 0
	y.margin = maxCells
	var cells []cell
	for _, l := range sample {
		cells = split(cells, l.text, y.separator)
		if widest = len(cells); survey(cells).row() {
			y.margin = min(y.margin, indent(cells))
			// A tie goes to the later line, as a header may be one short, unless
			// that is the narrower, as the last row of a cut-off file is.
			if seen[len(cells)]++; seen[len(cells)] > seen[y.width] || seen[len(cells)] == seen[y.width] && len(cells) > y.width {
				y.width = len(cells)
			}
		}
	}
	if len(seen) == 0 {
		y.margin, y.width = 0, widest
	}
	y.width -= y.margin
}

// isTitle reports whether a line above the table is words about it. A first row
// that is damaged must not pass for that, or it would be dropped in silence.
func (y *layout) isTitle(s census) bool {
	words, numbers := s.count(word), s.count(whole, fraction, missing, mangled)
	switch {
	case s.cells == 0:
		return true
	case words == 0, s.first == fraction:
		return false
	case s.cells != y.width:
		return !(y.labelled && s.row() && s.rest[fraction] > 0)
	}
	return numbers == s.count(missing) || s.first == word && numbers < words && s.count(fraction, missing) == 0
}

func (y *layout) headingOf(s census) heading {
	switch {
	case s.rest[empty] > 0:
	case s.cells == y.width && s.first == empty:
		return cornered
	case s.cells == y.width:
		return named
	case s.cells == y.width-1 && s.first != empty:
		return short
	}
	return untitled
}

// isNumberedHeader reports whether the first line numbers the columns and cannot
// be a row: it lacks the cell above the row labels, or has a name there.
func (y *layout) isNumberedHeader(top []cell, numbered bool) bool {
	if len(top) == y.width-1 {
		return (numbered || y.labelled) && countsUp(top)
	}
	if len(top) != y.width || !countsUp(top[1:]) {
		return false
	}
	corner := top[0].kind()
	return corner == empty || corner == word && numbered
}

// countsUp reports whether the cells are 0, 1, 2, … or 1, 2, 3, …. A lone 1 is
// too common as data to count.
func countsUp(cells []cell) bool {
	values := make([]float64, len(cells))
	for i, c := range cells {
		var k kind
		if values[i], k = parseNumber(c.text); k != whole {
			return false
		}
	}
	return counts(values, len(values), 1)
}

// counts is countsUp for n values that lie a stride apart.
func counts(values []float64, n, stride int) bool {
	if n == 0 || values[0] != 0 && (values[0] != 1 || n == 1) {
		return false
	}
	for i := range n {
		if values[i*stride] != values[0]+float64(i) {
			return false
		}
	}
	return true
}
