package text

import (
	"math"
	"slices"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// A sheet is the first lines of a table whose columns may hold anything.
type sheet struct {
	format.Outline
	separator byte
	lines     [][]cell
	width     int // the usual number of cells in a row
	reach     int // the usual number up to its last number
	skip      int // lines of title and header
}

func newSheet(sample []line, labels format.Labels) *sheet {
	s := &sheet{separator: likeliestSeparator(sample)}
	for _, l := range sample {
		s.lines = append(s.lines, fields(nil, l, s.separator))
	}
	s.measure()
	headed := false
	for ; s.skip < len(sample) && s.isTitle(s.lines[s.skip], headed); s.skip++ {
		headed = s.addHeader(s.lines[s.skip], true) || headed
	}
	if s.skip < len(sample) && (labels.HasHeader() && !headed || labels == "" && s.isNumberedHeader(s.lines[s.skip])) {
		s.addHeader(s.lines[s.skip], true)
		s.skip++
	}
	s.Indexed = labels.HasIndex() || labels == "" && s.Headers != nil && s.Headers[0][0] == ""
	for _, l := range sample[:min(s.skip+1, len(sample))] {
		names := line{text: strings.TrimLeft(l.comment, "#%/ \t")}
		for _, separator := range []byte(separators) {
			if names.text != "" && s.addHeader(fields(nil, names, separator), false) {
				break
			}
		}
	}
	return s
}

// likeliestSeparator returns the first separator that uncovers about as many
// numbers as any. A cell with numbers on both sides of another speaks against it.
func likeliestSeparator(sample []line) byte {
	var scores [len(separators)]int
	var cells []cell
	for i, separator := range []byte(separators) {
		for _, l := range sample {
			if cells = fields(cells, l, separator); len(cells) == 1 && separator != ' ' {
				continue
			}
			for _, c := range cells {
				if k := c.kind(); k.number() {
					scores[i]++
				} else if k == mangled && !c.quoted && strings.ContainsAny(c.text, separators) {
					scores[i] -= 2
				}
			}
		}
	}
	best := slices.Max(scores[:])
	for i, score := range scores {
		if score > 0 && 2*score >= best {
			return separators[i]
		}
	}
	return ','
}

// reachOf counts the cells up to the last number.
func reachOf(cells []cell) (n int) {
	for n = len(cells); n > 0 && !cells[n-1].kind().number(); n-- {
	}
	return n
}

// measure finds the shape of most rows, and the columns in which they have numbers.
func (s *sheet) measure() {
	widths, reaches, rows := map[int]int{}, map[int]int{}, 0
	var numbers []int // in each column that is ever filled
	vote := func(votes map[int]int, winner *int, value, weight int) {
		if votes[value] += weight; votes[value] > votes[*winner] {
			*winner = value
		}
	}
	// A line counts by its numbers, so that titles with a few are outvoted.
	for _, cells := range s.lines {
		weight := survey(cells).count(whole, fraction)
		vote(widths, &s.width, len(cells), weight)
		vote(reaches, &s.reach, reachOf(cells), weight)
	}
	for _, cells := range s.lines {
		if !s.fits(cells) {
			continue
		}
		if reachOf(cells) > 0 {
			rows++
		}
		for j, c := range cells[:min(len(cells), s.width)] {
			if c.text != "" && j >= len(numbers) {
				numbers = append(numbers, make([]int, j+1-len(numbers))...)
			}
			if c.kind().number() {
				numbers[j]++
			}
		}
	}
	for _, count := range numbers {
		s.Numeric = append(s.Numeric, count > 0 && 2*count >= rows)
	}
}

// fits reports whether the cells of a row are surely in their columns. A row
// may have more or fewer than the others only in the text after its numbers.
func (s *sheet) fits(cells []cell) bool { return len(cells) == s.width || reachOf(cells) == s.reach }

// underNumbers counts the cells of a line that are in the columns of numbers.
func (s *sheet) underNumbers(cells []cell) census {
	var under []cell
	for j, c := range cells[:min(len(cells), len(s.Numeric))] {
		if s.Numeric[j] {
			under = append(under, c)
		}
	}
	return survey(under)
}

// isTitle reports whether a line above the table is words about it. A first row
// that is damaged or left blank must not pass for that.
func (s *sheet) isTitle(cells []cell, headed bool) bool {
	under := s.underNumbers(cells)
	words, numbers := under.count(word), under.count(whole, fraction, missing, mangled)
	switch {
	case words == 0:
		return numbers == 0 && !headed
	case len(cells) != s.width:
		all := survey(cells)
		return all.count(word) > all.count(fraction, mangled) || words > numbers
	}
	return under.count(fraction) == 0 && words > under.count(whole, mangled)
}

// isNumberedHeader reports whether a line numbers the columns and cannot be a
// row, as it lacks a number above the first column of numbers.
func (s *sheet) isNumberedHeader(cells []cell) bool {
	if len(cells) == s.width-1 {
		return len(cells) > 1 && countsUp(cells)
	}
	first := slices.IndexFunc(cells, func(c cell) bool { return c.kind().number() })
	return first > 0 && len(cells)-first > 1 && countsUp(cells[first:]) && s.underNumbers(cells[:first]).cells > 0
}

// addHeader takes a line for the names of the columns, if it has one for each.
// R's write.table gives none to the row labels, which mayBeShort allows.
func (s *sheet) addHeader(cells []cell, mayBeShort bool) bool {
	var names []string
	for _, c := range cells {
		names = append(names, c.text)
	}
	switch {
	case len(names) == s.width || len(names) == len(s.Numeric):
	case mayBeShort && len(names) == len(s.Numeric)-1:
		names = slices.Insert(names, 0, "")
	default:
		return false
	}
	if under := s.underNumbers(cells); 2*under.count(empty) > under.cells { // a title in a spreadsheet's first cell
		return false
	}
	s.Headers = append(s.Headers, names)
	return true
}

// glimpse returns the first rows of a table, with NaN for all but numbers.
func glimpse(sample []line) (rows [][]float64) {
	s := newSheet(sample, "")
	for _, cells := range s.lines[s.skip:min(len(s.lines), s.skip+format.GlimpsedRows)] {
		row := slices.Repeat([]float64{math.NaN()}, len(s.Numeric))
		for j, c := range cells[:min(len(cells), len(row))] {
			if x, k := parseNumber(c.text); k.number() {
				row[j] = x
			}
		}
		rows = append(rows, row)
	}
	return rows
}
