package matlab

import (
	"io"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/raw"
)

// read returns the entries of a variable that is full. A complex one has all its
// real parts and then all its imaginary ones, each with a type of their own.
func (f file) read(e element, v format.Variable, opts format.Options) (format.Array, error) {
	shape, err := format.ShapeOfPages(v.Sizes)
	if err == nil {
		_, err = opts.Entries(append([]int{e.parts()}, v.Sizes...)...)
	}
	if err != nil {
		return shape, err
	}
	b := raw.Block{Shape: shape, Order: raw.Pages}
	if e.parts() == 1 {
		b.Selection = opts.Selection
		return f.readPart(e, 0, b, opts.Budget)
	}
	re, err := f.readPart(e, 0, b, opts.Budget)
	if err != nil {
		return shape, err
	}
	im, err := f.readPart(e, 1, b, opts.Budget)
	if err != nil {
		return shape, err
	}
	if err := opts.Budget.Take(16*int64(len(re.Data)), format.ForArray); err != nil {
		return shape, err
	}
	a := re.AsComplex()
	for i, y := range im.Data {
		a.Data[2*i+1] = y
	}
	return a, nil
}

// readPart returns the real parts of a variable, which are part 0, or its imaginary ones.
func (f file) readPart(e element, part int, b raw.Block, budget *format.Budget) (format.Array, error) {
	atEntries := func() (c *cursor, kind uint32, size int64) {
		c = f.open(e)
		c.variable()
		for range part {
			_, size, padding := c.tag()
			c.skip(size + padding)
		}
		kind, size, _ = c.tag()
		return c, kind, size
	}
	c, kind, size := atEntries()
	b.Type = c.numberType(kind)
	switch last := part == e.parts()-1; {
	case c.err != nil:
		return b.Shape, c.err
	case b.Type.Width == 0:
		return b.Shape, damaged("the entries have the unknown type %d", kind)
	case size != b.Size():
		return b.Shape, damaged("the sizes promise %d bytes of entries, and there are %d", b.Size(), size)
	case c.left < size || last && c.left >= size+8:
		return b.Shape, damaged("the variable has %d bytes left for entries that take %d", c.left, size)
	case !last && c.left < size+8:
		return b.Shape, damaged("the variable is complex, and lacks its imaginary parts")
	case !e.compressed:
		return b.ReadAt(f, e.offset+e.size-c.left, budget)
	}
	return b.Inflate(func() (io.Reader, error) {
		c, _, _ := atEntries()
		return c.r, c.err
	}, e.size, c.left-size, budget)
}
