package json

import (
	"errors"
	"hash/maphash"
	"strconv"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/stamp"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// A table collects what pandas' to_json writes by default: a DataFrame as
// {column: {row: number}}, or a Series as {"0": number, "1": number, …}. Its
// faults count only if the object turns out to hold nothing else.
type table struct {
	store         format.Store
	stamps        []stamp.Stamp
	rows, columns int
	series        bool
	labels        uint64 // a hash of the first column's row labels, which spares keeping them
	err           error
}

var (
	labelSeed   = maphash.MakeSeed()
	errNoMatrix = errors.New(`the object has no member "frame", "frames", "tangent" or "data"; save the matrix as an array of rows`)
)

func (t *table) fail(err error) {
	if t.err == nil {
		t.err = err
	}
}

func (t *table) add(x float64) {
	if t.err == nil {
		t.err = t.store.Add(x)
	}
}

// addColumn reads a member whose value is an object. If p is not nil, it takes
// the parts of a complex array, should the object be one.
func (t *table) addColumn(r *reader, name string, p *parts) {
	var labels maphash.Hash
	labels.SetSeed(labelSeed)
	rows := 0
	r.members(func(label string) {
		if p != nil && p.take(r, label) {
			return
		}
		rows++
		labels.WriteString(label)
		labels.WriteByte(0)
		switch x, text, ok := r.entry(r.skip(), t.columns == r.stampColumn, &t.stamps); {
		case ok:
			t.add(x)
		case t.err == nil:
			t.err = lex.ErrorAt(r.line, "the entry of column %s in row %s %s", lex.Excerpt(name), lex.Excerpt(label), lex.Fault(text))
		}
	})
	t.columns++
	switch {
	case rows == 0 || t.series:
		t.fail(errNoMatrix)
	case t.columns == 1:
		t.rows, t.labels = rows, labels.Sum64()
	case rows != t.rows || labels.Sum64() != t.labels:
		t.fail(lex.ErrorAt(r.line, "column %s does not have the rows of the first, in their order", lex.Excerpt(name)))
	}
}

// addOther takes any other member, which can only be the next entry of a Series.
func (t *table) addOther(name, text string) {
	x, _, ok := number(text)
	if !ok || name != strconv.Itoa(t.rows) || t.columns > 0 && !t.series {
		t.fail(errNoMatrix)
	}
	t.series, t.rows, t.columns = true, t.rows+1, 1
	t.add(x)
}

func (t *table) array(dry bool) (format.Array, error) {
	if t.columns == 0 {
		t.fail(errNoMatrix)
	}
	if t.err != nil || dry {
		return format.Array{}, t.err
	}
	a := format.Array{Count: 1, Rows: t.columns, Cols: t.rows, Data: t.store.Data()}.Transpose()
	a.TimeColumn = t.stamps
	return a, nil
}
