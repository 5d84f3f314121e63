package format

import (
	"errors"
	"fmt"
	"slices"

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

// Apply selects from a reading that is all numbers, in its own memory. The other
// columns may hold NaN.
func (s Selection) Apply(r *Reading, budget *Budget) error {
	if s.Columns == nil && s.Times == "" {
		return nil
	}
	choice, err := s.Resolve(Outline{Numeric: slices.Repeat([]bool{true}, r.Cols)})
	if err != nil {
		return err
	} else if choice.Columns == nil {
		choice.Times = -1
		for j := range r.Cols {
			choice.Columns = append(choice.Columns, j)
		}
	}
	rows, width := r.Count*r.Rows, len(choice.Columns)
	if choice.Times >= 0 {
		if err := budget.Take(8*int64(rows), ForArray); err != nil {
			return err
		}
		r.Times = make([]float64, rows)
	}
	row, used := make([]float64, r.Cols), append([]int{choice.Times}, choice.Columns...)
	for i := range rows {
		copy(row, r.Data[i*r.Cols:])
		if k := slices.IndexFunc(used, func(j int) bool { return j >= 0 && row[j]-row[j] != 0 }); k >= 0 {
			return fmt.Errorf("row %d has %v in column %d, which is not a finite number", i+1, row[used[k]], used[k]+1)
		}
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
