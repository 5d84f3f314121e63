package matlab

import (
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/raw"
)

// admitSparse lets a sparse variable be chosen if it is real.
func admitSparse(v *format.Variable, flags uint32) {
	switch {
	case flags&flagComplex != 0:
		v.Kind, v.Advice = "a complex sparse matrix", "only a real one can be read"
	case flags&flagLogical != 0:
		v.Kind, v.Advice = "a logical sparse matrix", "save double(M)"
	default:
		v.Kind = ""
	}
}

// readSparse returns a real sparse variable. After its name come the row of each
// entry, the pointers to the start of each column, and the values.
func (f file) readSparse(e element, v format.Variable, opts format.Options) (*format.Sparse, error) {
	if len(v.Sizes) != 2 {
		return nil, damaged("the sparse matrix has %d axes", len(v.Sizes))
	}
	store, err := format.NewSparseStore(v.Sizes[0], v.Sizes[1], 1, opts)
	if err != nil {
		return nil, err
	}
	c := f.open(e)
	c.variable()
	var columns raw.Compressed
	columns.Indices = c.sequence(true, opts)
	columns.Pointers = c.sequence(true, opts)
	values := c.sequence(false, opts)
	if c.left > 0 {
		c.fail("the sparse matrix goes on after its values")
	}
	if c.err == nil {
		c.err = raw.AtEnd(c.r, 0)
	}
	if c.err != nil {
		return nil, c.err
	}
	used, err := columns.Check(v.Sizes[1], len(values))
	if err != nil {
		return nil, err
	}
	if err := store.Reserve(used); err != nil {
		return nil, err
	}
	return store.Matrix(), columns.Each(func(j, i, k int) error { return store.Add(i, j, values[k]) })
}

// sequence reads an element of numbers.
func (c *cursor) sequence(integers bool, opts format.Options) (values []float64) {
	kind, size, padding := c.tag()
	t := c.numberType(kind)
	switch {
	case t.Width == 0 || integers && t.Kind == 'f':
		c.fail("a part of the sparse matrix has the wrong type")
	case size > c.left || size%int64(t.Width) != 0:
		c.fail("a part of the sparse matrix has the wrong length")
	case c.err == nil && size > 0:
		_, c.err = opts.Entries(raw.Index(float64(size / int64(t.Width))))
	}
	if c.err != nil {
		return nil
	}
	values, c.err = t.ReadSequence(c.r, int(size/int64(t.Width)), opts.Budget)
	c.left -= size
	c.take(min(padding, c.left))
	return values
}
