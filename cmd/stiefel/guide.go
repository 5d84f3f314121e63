package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/orthoframe/orthoframe/mat"
)

// A table that is not a frame may have one in each row. The functions here look
// for those in its first rows, so that a message can name the flags to try.

// mostLeading is how many columns may stand before a frame that is found.
const mostLeading = 64

// A lead is columns of a table that hold a frame in most of its first rows.
type lead struct {
	layout
	columns []int // counting from 0
	defect  float64
}

// poseColumns are those of the rotation in a pose [R t] of 3 × 4 or 4 × 4.
var poseColumns = []int{0, 1, 2, 4, 5, 6, 8, 9, 10}

// findLead returns the likeliest frames in a file's rows, and how many columns it has.
func (c *call) findLead(in input) (best *lead, width int) {
	if c.layout.size() > 0 || c.given["columns"] || in.role.isTangent() || in.glimpse == nil {
		return nil, 0
	}
	rows := in.glimpse()
	if len(rows) == 0 {
		return nil, 0
	}
	width = len(rows[0])
	try := func(y layout, columns []int) {
		if l := (&lead{layout: y, columns: columns}); l.holds(rows) && (best == nil || l.compare(best) > 0) {
			best = l
		}
	}
	for start := range min(width, mostLeading) {
		if start+12 <= width {
			try(layout{n: 3, p: 3}, shifted(poseColumns, start))
		}
		squares := 0.0 // those of a frame sum to p
		for end := start + 1; end <= width; end++ {
			if squares += rows[0][end-1] * rows[0][end-1]; !(squares <= float64(width)) { // or the cell is no number
				break
			}
			size, p := end-start, math.Round(squares)
			if p < 1 || p*p > float64(size) || math.Abs(squares-p) > p*roundedDefect || size == 1 || size%int(p) != 0 {
				continue
			}
			// A few numbers of a few rows make a unit vector by chance, and so do small ones with a long one.
			if p == 1 && size < width && (len(rows) < 3 || size > 4) {
				continue
			}
			columns := make([]int, size)
			for k := range columns {
				columns[k] = start + k
			}
			try(layout{n: size / int(p), p: int(p)}, columns)
			try(layout{n: size / int(p), p: int(p), columnMajor: true}, columns)
		}
	}
	return best, width
}

func shifted(columns []int, by int) []int {
	columns = slices.Clone(columns)
	for k := range columns {
		columns[k] += by
	}
	return columns
}

// holds reports whether most rows have a frame there, and measures their defect.
// Zeros and ones among other columns are more likely to be flags.
func (l *lead) holds(rows [][]float64) bool {
	const mostWork = 1 << 24
	if float64(l.size())*float64(l.p) > mostWork {
		return false
	}
	x, g := mat.New[float64](l.n, l.p), newGauge(l.p)
	failures, plausible := 0, len(l.columns) == len(rows[0])
	for _, row := range rows {
		for k, j := range l.columns {
			if plausible = plausible || isFraction(row[j]); l.columnMajor {
				k = k%l.n*l.p + k/l.n
			}
			x.Data[k] = row[j]
		}
		if defect := g.defect(x); defect <= roundedDefect {
			l.defect = max(l.defect, defect)
		} else if failures++; 3*failures > len(rows) {
			return false
		}
	}
	return plausible
}

// compare is positive if l is likelier than m, which starts no later. More vectors
// are more proof. Of leads that overlap, as they do where some entries are near 0,
// a clearly smaller defect wins, and then length.
func (l *lead) compare(m *lead) int {
	overlap := l.columns[0] <= m.columns[len(m.columns)-1]
	if l.p == m.p && overlap && max(l.defect, m.defect) > 2*min(l.defect, m.defect)+1e-12 {
		return cmp.Compare(m.defect, l.defect)
	}
	return cmp.Or(cmp.Compare(l.p, m.p), cmp.Compare(l.n, m.n))
}

func (l *lead) isQuaternion() bool { return l.n == 4 && l.p == 1 }

// advice names the flags that read a table of so many columns.
func (l *lead) advice(width int) string {
	columns := ""
	if len(l.columns) < width {
		columns = "--columns " + ranges(l.columns) + " "
	}
	shape := fmt.Sprintf("%s--shape %dx%d", columns, l.n, l.p)
	switch {
	case l.isQuaternion():
		return fmt.Sprintf("its rows look like quaternions, whose order the numbers cannot tell: "+
			"try %[1]s--quaternion xyzw if the scalar is last, or %[1]s--quaternion wxyz if it is first", columns)
	case l.p == 1:
		return "its rows look like unit vectors: try " + shape
	case l.n == l.p:
		return "its rows look like frames: try " + shape + ", and add --column-major if each is written column after column"
	case l.columnMajor:
		shape += " --column-major"
	}
	return "its rows look like frames: try " + shape
}

// ranges writes increasing columns as --columns takes them.
func ranges(columns []int) string {
	var items []string
	for len(columns) > 0 {
		run := 1
		for run < len(columns) && columns[run] == columns[0]+run {
			run++
		}
		item := strconv.Itoa(columns[0] + 1)
		if run > 1 {
			item += "-" + strconv.Itoa(columns[0]+run)
		}
		items, columns = append(items, item), columns[run:]
	}
	return strings.Join(items, ",")
}

// adviceOnTable returns the flags to try on a file whose rows look like frames, or "".
func (c *call) adviceOnTable(in input) string {
	if l, width := c.findLead(in); l != nil {
		return l.advice(width)
	}
	return ""
}

// withAdviceOnTable adds those flags to an error about the file.
func (c *call) withAdviceOnTable(err error, in input) error {
	if advice := c.adviceOnTable(in); advice != "" {
		return fmt.Errorf("%w; %s", err, advice)
	}
	return err
}

// noteTables warns where any matrix is taken, so that a table of frames would pass for one.
func (c *call) noteTables(all inputs) {
	for _, in := range all {
		if c.quiet || in.role != asMatrix && !c.orthonormalize {
			continue
		}
		l, width := c.findLead(in)
		if l != nil && (l.p > 1 || l.isQuaternion()) && !newGauge(in.array().Cols).isNearlyFrame(in.array().At(0)) {
			c.console.note("%s is taken as one matrix, but %s", in.name, l.advice(width))
		}
	}
}
