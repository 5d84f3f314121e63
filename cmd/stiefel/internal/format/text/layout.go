package text

import (
	"slices"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// A layout is where the numbers of a table are.
type layout struct {
	format.Outline
	format.Choice
	separator byte
	// A mixed table is one from which columns are selected, so that the others may
	// hold any text. Any other has numbers alone, after at most one column of labels.
	mixed    bool
	margin   int // empty columns at the left that do not count, as in a sheet that starts at B2
	width    int // the usual number of cells in a row, with its label
	reach    int // the usual number up to its last number
	skip     int // lines of title and header
	heading  heading
	labelled bool   // the first cell of a row is a label for certain
	firsts   census // of the first cells of the rows
}

// findLayout judges a table by its first lines, and finds the columns to read.
func findLayout(sample []line, separator byte, opts format.Options) (y *layout, err error) {
	y = measure(sample, separator, !opts.Selection.IsEmpty())
	y.findHeader(sample, opts.Labels)
	if y.skip >= len(sample) || y.mixed && y.reach == 0 {
		return y, errNoNumbers
	}
	if !y.mixed {
		y.Times = -1
		for j := range y.width {
			if j > 0 || !y.labelled {
				y.Columns = append(y.Columns, j)
			}
		}
		return y, nil
	}
	y.Choice, err = opts.Selection.Resolve(y.Outline)
	if err == nil && y.Columns == nil {
		opts.Selection = format.Selection{}
		return findLayout(sample, separator, opts)
	}
	// Words in other columns may have made a first row look like a header.
	for err == nil && opts.Labels == "" && y.skip > 0 && y.isRow(sample[y.skip-1]) {
		y.skip--
	}
	return y, err
}

// isRow reports whether a line has numbers in all the columns to read.
func (y *layout) isRow(l line) bool {
	cells := y.cut(nil, l)
	return !l.ruled && len(cells) == y.width && !y.isNumberedHeader(cells) &&
		!slices.ContainsFunc(y.Columns, func(j int) bool { return !cells[j].kind().number() })
}

// cut returns the cells of a line in dst's memory, without a remark after them.
// In a mixed table a cell may start with #, and empty cells at the end count.
func (y *layout) cut(dst []cell, l line) []cell {
	dst = split(dst, l, y.separator, y.mixed)
	if strings.IndexByte(l.text, '#') >= 0 {
		hash := slices.Index(dst, cell{text: "#"})
		bare := y.separator == ' ' && hash > 0 && dst[hash-1].kind().number()
		if y.mixed && !bare && (y.width == 0 || y.fits(dst)) {
			return withoutNotes(dst)
		}
		dst = withoutRemark(dst)
	}
	if y.mixed {
		return dst
	}
	for len(dst) > 0 && dst[len(dst)-1].text == "" {
		dst = dst[:len(dst)-1]
	}
	return slices.Delete(dst, 0, min(y.margin, indent(dst)))
}

// fits reports whether the cells of a row are surely in their columns. A row of a
// mixed table may have more or fewer than the others in the text after its numbers.
func (y *layout) fits(cells []cell) bool {
	return len(cells) == y.width || y.mixed && reachOf(cells) == y.reach
}

// indent returns the number of empty cells at the start.
func indent(cells []cell) int {
	return max(0, slices.IndexFunc(cells, func(c cell) bool { return c.text != "" }))
}

// reachOf counts the cells up to the last number.
func reachOf(cells []cell) int {
	n := len(cells)
	for n > 0 && !cells[n-1].kind().number() {
		n--
	}
	return n
}

// A poll finds the value with the most votes. A tie goes to the larger, as a
// header may be one cell short, and so may the last row of a cut-off file.
type poll map[int]int

func (p poll) winner() (best int) {
	for value, votes := range p {
		if votes > p[best] || votes == p[best] && value > best {
			best = value
		}
	}
	return best
}

// measure finds the shape of most rows, and the columns in which they have numbers.
func measure(sample []line, separator byte, mixed bool) *layout {
	y := &layout{separator: separator, mixed: mixed}
	widths, reaches, margin := poll{}, poll{}, maxCells
	var cells []cell
	for _, l := range sample {
		cells = y.cut(cells, l)
		if mixed && strings.Contains(l.text, " # ") { // its remark may have numbers
			cells = withoutRemark(split(cells, l, separator, true))
		}
		s := survey(cells)
		votes := s.count(whole, fraction) // so that titles with a few numbers are outvoted
		if !mixed && s.row() {
			votes, margin = 1, min(margin, indent(cells))
		} else if !mixed || votes == 0 {
			continue
		}
		widths[len(cells)] += votes
		reaches[reachOf(cells)] += votes
	}
	y.width, y.reach = widths.winner(), reaches.winner()
	if len(widths) == 0 {
		y.width = len(cells)
	} else if !mixed {
		y.margin, y.width = margin, y.width-margin
	}
	y.countColumns(sample)
	return y
}

// countColumns finds the columns that mostly hold numbers, and the row labels.
func (y *layout) countColumns(sample []line) {
	var cells, firsts []cell
	numbers, losses := make([]int, y.width), make([]int, y.width)
	tags := make([]int, y.width) // cells such as 2i, which are labels unless others are plainly complex
	rows, filled, isComplex := 0, 0, false
	for _, l := range sample {
		cells = y.cut(cells, l)
		if !y.fits(cells) {
			continue
		}
		if reachOf(cells) > 0 {
			rows++
			if rows == 2 && firsts[0].kind() <= word { // the first may have been a header
				firsts = firsts[:0]
			}
			firsts = append(firsts, cells[0])
		}
		for j, c := range cells[:min(len(cells), y.width)] {
			if c.text != "" {
				filled = max(filled, j+1)
			}
			if k := c.kind(); k.number() {
				numbers[j]++
				if _, k := parseComplex(c.text); k == whole {
					tags[j]++
				} else if k == fraction {
					isComplex = true
				}
			} else if k == empty || k == missing {
				losses[j]++
			}
		}
	}
	y.firsts = survey(firsts)
	y.labelled = y.width > 1 && rows > 0 && y.firsts.count(word) == len(firsts)
	for j, count := range numbers[:filled] {
		if y.mixed && !isComplex {
			count -= tags[j]
		}
		y.Numeric = append(y.Numeric, count > 0 && 2*count >= rows)
		y.Patchy = append(y.Patchy, count > 0 && 2*(count+losses[j]) >= rows)
	}
}
