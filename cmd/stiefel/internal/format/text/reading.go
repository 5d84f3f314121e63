package text

import (
	"math"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// odds are how strongly the spelling of a table supports a way to read it.
type odds int

const (
	never odds = iota
	unlikely
	even
	likely
	certain
)

// choices lists whether to take an edge for labels.
func (o odds) choices() []bool {
	switch o {
	case never:
		return []bool{false}
	case certain:
		return []bool{true}
	}
	return []bool{false, true}
}

// readings returns the table with and without each edge that may be labels.
func (t *table) readings() ([]format.Reading, error) {
	if t.err != nil {
		return nil, t.err
	}
	all, err := t.array(&t.store, &t.decimals)
	if err != nil {
		return nil, err
	}
	if all.List || t.opts.Labels != "" || t.opts.Dry {
		return []format.Reading{{Array: all}}, nil
	}
	var readings []format.Reading
	headerOdds := t.headerOdds(all)
	for _, header := range headerOdds.choices() {
		body, side := all, t.side.plus(t.corner)
		if header {
			body.Rows, body.Data, side = all.Rows-1, all.Data[all.Cols:], t.side
		}
		indexOdds := t.indexOdds(body, side)
		for _, index := range indexOdds.choices() {
			r := format.Reading{
				Array: body, Line: t.firstLine, Labels: labelsFor(header, index),
				Header: header && headerOdds != certain, Index: index && indexOdds != certain,
				Strained: header && headerOdds == unlikely || index && indexOdds == unlikely,
				Naive:    !header && headerOdds == likely || !index && indexOdds == likely,
			}
			if index {
				r.Array = withoutFirstColumn(body)
			}
			readings = append(readings, r)
		}
	}
	return readings, nil
}

func labelsFor(header, index bool) format.Labels {
	switch {
	case header && index:
		return format.Both
	case header:
		return format.Header
	case index:
		return format.Index
	}
	return format.NoLabels
}

// headerOdds are those that the first row of a is a header.
func (t *table) headerOdds(a format.Array) odds {
	top, below := t.top.plus(t.corner), t.inner.plus(t.side)
	switch {
	case a.Rows < 2 || !counts(a.Data, a.Cols, 1):
		return never
	case !top.allWhole():
		return top.floatOdds()
	case top.allQuoted() && below.quoted == 0:
		return certain
	case t.heading == named || t.heading == cornered: // the words may have been a title
		return min(unlikely, t.countingOdds(a.Data[0], a.Cols, below))
	}
	return t.countingOdds(a.Data[0], a.Cols, below)
}

// indexOdds are those that the first column of a, spelled as given, is row labels.
func (t *table) indexOdds(a format.Array, side spelling) odds {
	switch {
	case t.labelled || a.Cols < 2:
		return never
	case t.heading == cornered && side.allWhole():
		return certain
	case t.heading == cornered:
		return even
	case !counts(a.Data, a.Rows, a.Cols) && !(side.allWhole() && identifies(a)):
		return never
	case !side.allWhole():
		return side.floatOdds()
	case side.allQuoted() && t.inner.quoted+t.top.quoted == 0:
		return certain
	case t.heading == short && a.Rows > 2:
		return likely
	case t.heading == short:
		return even
	case counts(a.Data, a.Rows, a.Cols):
		return t.countingOdds(a.Data[0], a.Rows, t.inner.plus(t.top))
	case t.inner.allWhole():
		return never
	}
	return unlikely
}

// countingOdds are those that n numbers that count up from the given start are
// labels, beside other numbers with the given spelling.
func (t *table) countingOdds(start float64, n int, others spelling) odds {
	switch {
	case start == 1 && others.allWhole(): // a small example, typed by hand
		return never
	case start == 0 && n > 2 && t.inner.cells > 0 && t.inner.whole == 0: // as pandas writes floats
		return likely
	}
	return even
}

// floatOdds are those that numbers that count up are labels although they are
// not spelled as integers, as when an index is saved as a column of the matrix.
func (s spelling) floatOdds() odds {
	if s.whole == 0 && s.cells > 2 {
		return unlikely
	}
	return never
}

// identifies reports whether the first column of a could be serial numbers in any order.
func identifies(a format.Array) bool {
	large := false
	for i := range a.Rows {
		x := a.Data[i*a.Cols]
		if i > 0 && x == a.Data[(i-1)*a.Cols] {
			return false
		}
		large = large || math.Abs(x) > 1
	}
	return large && a.Rows > 2
}

func withoutFirstColumn(a format.Array) format.Array {
	b := format.Array{Count: 1, Rows: a.Rows, Cols: a.Cols - 1}
	b.Data = a.At(0).View(0, 1, b.Rows, b.Cols).Clone().Data
	return b
}
