package mat

import "strconv"

// What String shows: enough to recognise a matrix, within a screen.
const (
	shownDigits = 6
	shownWhole  = 10 // the most rows or columns that are all shown
	omitted     = -1 // the index that stands for the rest
)

// String lays m out for reading, a row to a line, with six digits of each entry.
// Of more than ten rows or columns it shows the first and last three, and adds
// the size. For an empty or malformed matrix it says what is wrong.
func (m Dense[T]) String() string {
	if err := m.raw().CheckLayout("matrix"); err != nil {
		return "<" + err.Error() + ">"
	}
	rows, cols := shown(m.Rows), shown(m.Cols)
	widths := make([]int, len(cols))
	for _, i := range rows {
		for k, j := range cols {
			widths[k] = max(widths[k], len(m.cell(i, j)))
		}
	}
	text, before := "", "[["
	for _, i := range rows {
		for k, j := range cols {
			cell := m.cell(i, j)
			for len(cell) < widths[k] {
				cell = " " + cell
			}
			text, before = text+before+cell, " "
		}
		before = "]\n ["
	}
	if max(m.Rows, m.Cols) > shownWhole {
		return text + "]] (" + strconv.Itoa(m.Rows) + " × " + strconv.Itoa(m.Cols) + ")"
	}
	return text + "]]"
}

func (m Dense[T]) cell(i, j int) string {
	if i == omitted || j == omitted {
		return "..."
	}
	return strconv.FormatFloat(float64(m.At(i, j)), 'g', shownDigits, 64)
}

// shown returns the indices to show out of n.
func shown(n int) []int {
	if n > shownWhole {
		return []int{0, 1, 2, omitted, n - 3, n - 2, n - 1}
	}
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}
