package format

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// A Selection names the columns of a table to read. They count from 1, over all
// the cells of a row, labels included.
type Selection struct {
	// Columns has numbers, names, and ranges of either. A range of numbers may lack
	// its end. If there are none, it stands for all columns of numbers but Times,
	// provided that those are as many as Size.
	Columns []string
	Times   string // the number or the name of a column, or ""
	// Size, unless 0, is how many columns a frame takes. A narrower file is no
	// table of frames, and is read whole.
	Size int
	// Optional says to read a file whole if it lacks the columns.
	Optional bool
}

// IsEmpty reports whether s leaves every file whole.
func (s Selection) IsEmpty() bool { return s.Columns == nil && s.Times == "" && s.Size == 0 }

// An Outline is what the first lines of a table show of its columns.
type Outline struct {
	Numeric []bool     // for each column, whether it holds numbers
	Headers [][]string // lines with a name for each column, the best first
	Indexed bool       // the first column is row labels, even if it holds numbers
}

// A Choice is the columns that a selection names in one table, counting from 0.
type Choice struct {
	Columns []int // none if the file is to be read whole
	Times   int   // or −1
}

// Resolve finds the columns in a table.
func (s Selection) Resolve(o Outline) (Choice, error) {
	if s.IsEmpty() || len(o.Numeric) < s.Size {
		return Choice{}, nil
	}
	choice, err := s.resolve(o)
	if err != nil && (s.Optional || s.Columns == nil && s.Times == "") {
		return Choice{}, nil
	}
	return choice, err
}

func (s Selection) resolve(o Outline) (Choice, error) {
	choice, taken := Choice{Times: -1}, make([]bool, len(o.Numeric))
	if s.Times != "" {
		from, to, err := o.span(s.Times)
		if err != nil {
			return choice, err
		} else if from != to {
			return choice, fmt.Errorf("--times-column %s is more than one column", lex.Excerpt(s.Times))
		}
		choice.Times, taken[from] = from, true
	}
	for _, item := range s.Columns {
		from, to, err := o.span(item)
		if err != nil {
			return choice, err
		}
		for j := from; j <= to; j++ {
			if j == choice.Times {
				return choice, fmt.Errorf("column %d is both the times and one of --columns", j+1)
			} else if taken[j] {
				return choice, fmt.Errorf("--columns names column %d twice", j+1)
			}
			choice.Columns, taken[j] = append(choice.Columns, j), true
		}
	}
	for j, numeric := range o.Numeric {
		if s.Columns == nil && numeric && !taken[j] && (j > 0 || !o.Indexed) {
			choice.Columns = append(choice.Columns, j)
		}
	}
	switch count := len(choice.Columns); {
	case s.Size == 0 || count == s.Size:
		return choice, nil
	case s.Columns == nil:
		return choice, fmt.Errorf("a frame takes %d numbers, but a row has %d beside its time; pick them with --columns", s.Size, count)
	default:
		return choice, s.miscount(count)
	}
}

func (s Selection) miscount(count int) error {
	return fmt.Errorf("a frame takes %d numbers, but --columns names %d", s.Size, count)
}

// Check finds the faults that show without a table.
func (s Selection) Check() error {
	count, known := 0, s.Columns != nil
	for i, item := range append([]string{s.Times}, s.Columns...) {
		from, to, isNumber := numberedSpan(item)
		switch {
		case i > 0 && item == "":
			return errors.New("--columns has an empty item")
		case isNumber && from < 0:
			return errors.New("columns count from 1, so there is no column 0")
		case isNumber && to < from:
			return fmt.Errorf("the range %s runs backwards; list its columns one by one", item)
		case i > 0:
			known = known && isNumber && to < MaxEntries
			count = min(count+min(to-from, MaxEntries)+1, 2*MaxEntries)
		}
	}
	if known && s.Size != 0 && count != s.Size {
		return s.miscount(count)
	}
	return nil
}

var numbered = regexp.MustCompile(`^(\d+)(-(\d*))?$`)

// openEnd is the end of a range such as 3-.
const openEnd = math.MaxInt32

// numberedSpan reads N, N-M or N-, and counts from 0.
func numberedSpan(item string) (from, to int, ok bool) {
	m := numbered.FindStringSubmatch(item)
	if m == nil {
		return 0, 0, false
	}
	from, _ = lex.Size(m[1])
	switch to, _ = lex.Size(m[3]); {
	case m[2] == "":
		to = from
	case m[3] == "":
		return from - 1, openEnd, true
	}
	return from - 1, to - 1, true
}

// span returns the first and the last column of an item that has passed Check.
func (o Outline) span(item string) (from, to int, err error) {
	if from, to, ok := numberedSpan(item); ok {
		if to == openEnd {
			for to = len(o.Numeric) - 1; to > from && !o.Numeric[to]; to-- {
			}
		}
		if to = max(from, to); to >= len(o.Numeric) {
			return 0, 0, fmt.Errorf("there is no column %d, as the table has %d", to+1, len(o.Numeric))
		}
		return from, to, nil
	}
	found := o.find(item)
	if len(found) > 1 {
		return 0, 0, fmt.Errorf("columns %d and %d are both named %s; give the number", found[0]+1, found[1]+1, lex.Excerpt(item))
	} else if found != nil {
		return found[0], found[0], nil
	}
	for i := range len(item) {
		if item[i] != '-' {
			continue
		}
		if first, last := o.find(item[:i]), o.find(item[i+1:]); len(first) == 1 && len(last) == 1 {
			if last[0] < first[0] {
				err = fmt.Errorf("the range %s runs backwards; list its columns one by one", lex.Excerpt(item))
			}
			return first[0], last[0], err
		}
	}
	return 0, 0, o.unknown(item)
}

// Names returns those of the columns in the best header, without their units, or nil.
func (o Outline) Names(columns []int) (names []string) {
	for _, j := range columns {
		if o.Headers == nil || j >= len(o.Headers[0]) {
			return nil
		}
		names = append(names, unit.ReplaceAllString(o.Headers[0][j], ""))
	}
	return names
}

// unit matches what follows a name in "q_x [m]" or "time (s)".
var unit = regexp.MustCompile(`\s*(\[[^\]]*\]|\([^)]*\))$`)

// find returns the columns that have a name: exactly, or else in any case, or else before a unit.
func (o Outline) find(name string) (found []int) {
	for _, matches := range []func(string) bool{
		func(cell string) bool { return cell == name },
		func(cell string) bool { return strings.EqualFold(cell, name) },
		func(cell string) bool { return strings.EqualFold(unit.ReplaceAllString(cell, ""), name) },
	} {
		for _, header := range o.Headers {
			for j, cell := range header[:min(len(header), len(o.Numeric))] {
				if name != "" && matches(cell) {
					found = append(found, j)
				}
			}
			if found != nil {
				return found
			}
		}
	}
	return nil
}

func (o Outline) unknown(name string) error {
	if o.Headers == nil {
		return fmt.Errorf("the table has no header in which to find %s; give the column's number", lex.Excerpt(name))
	}
	const most = 30
	var names []string
	for _, cell := range o.Headers[0][:min(len(o.Headers[0]), most)] {
		names = append(names, lex.Excerpt(cell))
	}
	if len(o.Headers[0]) > most {
		names = append(names, "…")
	}
	return fmt.Errorf("no column is named %s; the header has %s", lex.Excerpt(name), strings.Join(names, ", "))
}

// Apply selects from a reading that is all numbers, in its own memory.
func (s Selection) Apply(r *Reading, budget *Budget) error {
	if s.Columns == nil && s.Times == "" {
		return nil
	}
	choice, err := s.Resolve(Outline{Numeric: slices.Repeat([]bool{true}, r.Cols)})
	if err != nil || choice.Columns == nil {
		return err
	}
	rows, width := r.Count*r.Rows, len(choice.Columns)
	if choice.Times >= 0 {
		if err := budget.Take(8*int64(rows), ForArray); err != nil {
			return err
		}
		r.Times = make([]float64, rows)
	}
	row := make([]float64, r.Cols)
	for i := range rows {
		copy(row, r.Data[i*r.Cols:])
		for k, j := range choice.Columns {
			r.Data[i*width+k] = row[j]
		}
		if r.Times != nil {
			r.Times[i] = row[choice.Times]
		}
	}
	r.Cols, r.Data = width, r.Data[:rows*width]
	return nil
}
