package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// A layout says what each row of a table of frames is. The zero value is no table.
type layout struct {
	n, p        int // 4 and 1 for a quaternion, until it becomes a rotation
	columnMajor bool
	quaternion  quaternionOrder
}

func (y layout) size() int { return y.n * y.p }

func (y *layout) setShape(value string) error {
	n, p, _ := strings.Cut(strings.NewReplacer("×", "x", "X", "x").Replace(value), "x")
	if setInt(&y.n, n, 1, format.MaxEntries) != nil || setInt(&y.p, p, 1, format.MaxEntries/y.n) != nil {
		return errors.New("rows by columns, such as 3x2")
	}
	return nil
}

func (y *layout) setQuaternion(value string) error {
	y.n, y.p = 4, 1
	return choose(&y.quaternion, value, quaternionOrders[scalarLast:], scalarLast, scalarFirst)
}

func (c *call) checkTableFlags() error {
	for _, name := range []string{"times-column", "same-layout"} {
		if c.given[name] && c.layout.size() == 0 {
			return usagef("--%s applies only to a table of frames, which --shape or --quaternion describes", name)
		}
	}
	switch y := c.layout; {
	case c.given["column-major"] && !c.given["shape"]:
		return usagef("--column-major applies only with --shape")
	case y.n < y.p && !c.transpose:
		return usagef("--shape %dx%d has more columns than rows; if its rows are the vectors, pass --transpose", y.n, y.p)
	case c.given["times-column"] && c.command.groups&curving == 0 && !c.sameLayout:
		return usagef("--times-column has no effect on %s without --same-layout", c.command.name)
	}
	if err := c.selectionFor(asFrame).Check(); err != nil {
		return usageError{err}
	}
	return nil
}

// selectionFor returns the columns to read from a file. A tangent may be in a
// table like that of its frame, or be as log wrote it.
func (c *call) selectionFor(role role) format.Selection {
	s := c.reading.Selection
	if s.Size = c.layout.size(); !role.isTangent() {
		return s
	}
	if c.layout.quaternion != noQuaternion {
		return format.Selection{}
	}
	return format.Selection{Columns: s.Columns, Size: s.Size, Optional: true}
}

// unfold makes each row of a table a matrix. A file whose matrices have the
// shape already stays as it is, so that one frame can stand beside a table.
func (c *call) unfold(in *input) error {
	y := c.layout
	if y.size() == 0 || y.quaternion != noQuaternion && in.role.isTangent() {
		return nil
	}
	first, misfit := in.readings[0], y.misfit(in.readings[0])
	for i := range in.readings {
		r := &in.readings[i]
		if isRow := r.Cols == 1 && r.Rows == y.size(); r.Err != nil || r.List || r.Cols != y.size() && !isRow {
			continue
		}
		r.Array, r.Table = format.Array{Count: len(r.Data) / y.size(), Rows: y.n, Cols: y.p, Data: r.Data, List: true}, true
		if y.columnMajor {
			if err := c.reserve(float64(len(r.Data))); err != nil {
				return err
			}
			r.Rows, r.Cols = y.p, y.n
			r.Array = r.Transpose()
		}
	}
	// To drop a column for the sake of the shape is a guess, unless it leaves frames.
	if !in.prefer(func(r format.Reading) bool {
		return (r.Table || y.isShapeOf(r.Array)) && (!r.Strained || worstDefect(upright(r.Array)) <= roundedDefect)
	}) {
		if first.Err != nil {
			return first.Err
		}
		return misfit
	}
	return nil
}

// isShapeOf reports whether the matrices of a are like those that the rows become.
func (y layout) isShapeOf(a format.Array) bool {
	if y.quaternion != noQuaternion {
		return a.Rows == 3 && a.Cols == 3
	}
	return a.Rows == y.n && a.Cols == y.p
}

// misfit is the error for a file that is neither a table of this layout nor its matrices.
func (y layout) misfit(r format.Reading) error {
	wanted := fmt.Sprintf("--shape %dx%d needs rows of %d numbers", y.n, y.p, y.size())
	if y.quaternion != noQuaternion {
		wanted = "--quaternion needs rows of 4 numbers"
	}
	switch {
	case r.List:
		return fmt.Errorf("%s, but it is a list of matrices of %d × %d", wanted, r.Rows, r.Cols)
	case r.Cols > y.size():
		return fmt.Errorf("%s, but its rows have %d; pick them with --columns", wanted, r.Cols)
	}
	return fmt.Errorf("%s, but its rows have %d", wanted, r.Cols)
}

// checkTables refuses flags for tables where no file is one.
func (c *call) checkTables(all inputs) error {
	isTable := func(in input) bool { return in.readings[0].Table }
	if c.layout.size() > 0 && !slices.ContainsFunc(all, isTable) {
		a := all[0].array()
		return fmt.Errorf("no file is a table with a frame in each row: %s has matrices of %d × %d, which need no flag", all[0].name, a.Rows, a.Cols)
	}
	for _, in := range all {
		if c.given["times-column"] && !in.role.isTangent() && in.readings[0].Times == nil {
			return fmt.Errorf("%s is not a table, so it has no times for --times-column", in.name)
		}
	}
	return nil
}

// fold returns a list of frames as a table in the layout of the input, after its times if it has any.
func (c *call) fold(r result, p *problem) (format.Array, error) {
	y, lead := c.layout, min(len(r.times), 1)
	if err := checkSize(r.array.Count, 1, lead+y.size()); err != nil {
		return format.Array{}, err
	}
	if err := c.reserve(float64(r.array.Count * (lead + y.size()))); err != nil {
		return format.Array{}, err
	}
	table := format.NewArray(1, r.array.Count, lead+y.size())
	table.Timed = lead > 0
	byColumns := y.columnMajor != (c.transpose && y.n <= y.p)
	previous := p.frameFiles.firstQuaternion()
	for k := range table.Rows {
		row, frame := table.At(0).Row(k), r.array.At(k)
		if table.Timed {
			row[0], row = r.times[k], row[1:]
		}
		switch {
		case y.quaternion != noQuaternion:
			if isReflection(frame) {
				return table, fmt.Errorf("frame %d of the result is a reflection, which no quaternion stands for", k+1)
			}
			previous = quaternionOf(frame).toward(previous)
			y.quaternion.put(row, previous)
		case byColumns:
			for i, x := range frame.Data {
				row[i%frame.Cols*frame.Rows+i/frame.Cols] = x
			}
		default:
			copy(row, frame.Data)
		}
	}
	return table, nil
}
