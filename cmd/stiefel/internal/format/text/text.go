// Package text is the format of delimited text: CSV and its relatives, as
// spreadsheets, pandas, R and MATLAB write them.
package text

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// Format reads text with any separator, and writes it with the given one.
type Format struct{ Separator string }

// Match accepts any file, as a table may start with any title.
func (Format) Match([]byte) bool { return true }

var errNoNumbers = errors.New("the file holds no numbers")

// Read returns a reading for each way to take the labels and the commas.
func (Format) Read(in format.Source, opts format.Options) ([]format.Reading, error) {
	s := &source{Lines: lex.NewLines(in), records: !opts.Selection.IsEmpty()}
	sample, err := s.sample()
	if err != nil {
		return nil, err
	}
	if opts.Glimpse != nil && len(sample) > 0 && s.marks == 0 && len(sample[len(sample)-1].text) <= maxGlimpse {
		*opts.Glimpse = func() [][]float64 { return glimpse(sample) }
	}
	if s.records {
		sheet := newSheet(sample, opts.Labels)
		if choice, err := opts.Selection.Resolve(sheet.Outline); sheet.width == 0 {
			return nil, errNoNumbers
		} else if err != nil {
			return nil, err
		} else if choice.Columns != nil {
			return readColumns(s, sample, sheet, choice, opts)
		}
	}
	return readWhole(s, sample, opts)
}

// maxGlimpse is the longest row whose text is kept for a glimpse.
const maxGlimpse = 1 << 18

// readWhole reads all the columns of the sample and of all further lines.
func readWhole(s *source, sample []line, opts format.Options) ([]format.Reading, error) {
	// A line such as 0,6 is two cells, or one with a decimal comma. Both tables
	// are read, of which the second nearly always fails on its first row.
	separator := findSeparator(sample)
	tables := []*table{newTable(sample, separator, opts)}
	if separator == ',' && opts.Decimal != '.' {
		tables = append(tables, newTable(sample, ';', opts))
	}
	for slices.ContainsFunc(tables, (*table).sound) {
		l, err := s.line()
		if err == io.EOF {
			if err := s.checkWhole(); err != nil {
				return nil, err
			}
			break
		} else if err != nil {
			return nil, err
		}
		for _, t := range tables {
			t.add(l)
		}
	}
	readings, err := tables[0].readings()
	if len(tables) == 1 || tables[1].decimals.odds == never {
		return readings, err
	}
	column, columnErr := tables[1].readings()
	switch {
	case columnErr != nil:
		return readings, err
	case opts.Decimal == ',':
		return column, nil
	case err != nil:
		readings = []format.Reading{{Err: err}}
	}
	for _, r := range column {
		r.Strained = r.Strained || tables[1].decimals.odds == unlikely
		r.CommaLine = tables[1].decimals.line
		readings = append(readings, r)
	}
	return readings, nil
}

// In separators, a comma comes after those that leave it free to be a decimal comma.
const separators = "\t;, "

// findSeparator returns the separator that makes the most lines into rows.
func findSeparator(sample []line) byte {
	best, most, clean := byte(' '), 0, false
	var cells []cell
	for _, separator := range []byte(separators) {
		score, splits := 0, separator == ' '
		for _, l := range sample {
			cells = split(cells, l.text, separator)
			if s := survey(cells); s.row() {
				if score += 2; s.first == mangled {
					score--
				}
				clean = clean || s.first != mangled
				splits = splits || len(cells) > 1 || separator == ',' && endsEmpty(l.text, separator)
			}
		}
		if splits && score > most {
			best, most = separator, score
		}
	}
	if !clean && len(sample) > 0 { // there is no row, so find the cell to blame
		text := sample[len(sample)-1].text
		for _, separator := range []byte(",;\t") {
			if strings.IndexByte(text, separator) >= 0 {
				best = separator
			}
		}
	}
	return best
}

// A census counts the kinds of cell in a line.
type census struct {
	cells int
	first kind
	rest  [fraction + 1]int
}

func survey(cells []cell) (s census) {
	s.cells = len(cells)
	for i, c := range cells {
		if i == 0 {
			s.first = c.kind()
		} else {
			s.rest[c.kind()]++
		}
	}
	return s
}

// count returns the number of cells of the given kinds.
func (s census) count(kinds ...kind) (n int) {
	for _, k := range kinds {
		if n += s.rest[k]; s.first == k {
			n++
		}
	}
	return n
}

// row reports whether the line is numbers, perhaps after a label or with gaps.
func (s census) row() bool {
	return s.rest[word]+s.rest[mangled] == 0 && s.count(whole, fraction, missing) > 0
}
