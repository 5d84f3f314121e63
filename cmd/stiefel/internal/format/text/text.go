// Package text is the format of delimited text: CSV and its relatives, as
// spreadsheets, pandas, R and MATLAB write them.
package text

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/printed"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// Format reads text with any separator, and writes it with the given one.
type Format struct{ Separator string }

// Match accepts any file, as a table may start with any title.
func (Format) Match([]byte) bool { return true }

// A line is a line of text that is neither blank nor a comment.
type line struct {
	text   string
	number int
	marks  int // how many frame marks came before it
}

// frameMark is the comment that starts each matrix of a list.
var frameMark = regexp.MustCompile(`^# frame (\d+) of (\d+)[,;\s]*$`)

// A source yields the lines of a text file, and keeps count of its frame marks.
type source struct {
	*lex.Lines
	marks        int
	fromFirst    bool // the first mark is that of frame 1
	frame, total int  // of the last mark
}

func (s *source) line() (line, error) {
	for {
		text, err := s.Next()
		if err != nil {
			return line{}, err
		}
		start := strings.TrimLeft(text, " \t")
		if !isComment(start) {
			if strings.TrimLeft(start, ",; \t") != "" {
				return line{text, s.Number(), s.marks}, nil
			}
		} else if m := frameMark.FindStringSubmatch(start); m != nil {
			s.frame, _ = strconv.Atoi(m[1])
			s.total, _ = strconv.Atoi(m[2])
			if s.marks++; s.marks == 1 {
				s.fromFirst = s.frame == 1
			}
		}
	}
}

// sample returns the first lines, from which the layout is judged.
func (s *source) sample() (lines []line, err error) {
	previous := ""
	for size := 0; len(lines) < 200 && (len(lines) < 5 || size < 1<<20); {
		l, err := s.line()
		if err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		}
		if err := printed.Check(previous, l.text); err != nil {
			return nil, lex.ErrorAt(l.number, "%w", err)
		}
		lines, size, previous = append(lines, l), size+len(l.text), l.text
	}
	return lines, nil
}

var errNoNumbers = errors.New("the file holds no numbers")

// Read returns a reading for each way to take the labels and the commas.
func (Format) Read(in format.Source, opts format.Options) ([]format.Reading, error) {
	s := &source{Lines: lex.NewLines(in)}
	sample, err := s.sample()
	if err != nil {
		return nil, err
	}
	// A line such as 0,6 is two cells, or one with a decimal comma. Both tables
	// are read, of which the second nearly always fails on its first row.
	separator := findSeparator(sample)
	tables := []*table{newTable(sample, separator, opts)}
	if separator == ',' && opts.Decimal != '.' {
		tables = append(tables, newTable(sample, ';', opts))
	}
	last := 0 // frame marks before the last line
	if len(sample) > 0 {
		last = sample[len(sample)-1].marks
	}
	for slices.ContainsFunc(tables, (*table).sound) {
		l, err := s.line()
		if err == io.EOF {
			if s.fromFirst && (s.frame != s.total || last != s.marks) {
				return nil, lex.ErrorAt(s.Number(), "the file is cut off: it ends at frame %d of %d", s.frame, s.total)
			}
			break
		} else if err != nil {
			return nil, err
		}
		last = l.marks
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

// findSeparator returns the separator that makes the most lines into rows.
// A comma comes after those that leave it free to be a decimal comma.
func findSeparator(sample []line) byte {
	best, most, clean := byte(' '), 0, false
	var cells []cell
	for _, separator := range []byte("\t;, ") {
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
