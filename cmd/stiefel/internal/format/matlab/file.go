package matlab

import (
	"bufio"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/raw"
)

// The types of element that are named here, with the format's own prefix.
const (
	miInt8       = 1
	miInt32      = 5
	miUint32     = 6
	miDouble     = 9
	miMatrix     = 14
	miCompressed = 15
)

// numbers gives the types of element that hold entries. MATLAB stores whole
// doubles in the smallest that fits, so the class of an array does not tell it.
var numbers = map[uint32]raw.Type{
	miInt8: {Kind: 'i', Width: 1}, 2: {Kind: 'u', Width: 1},
	3: {Kind: 'i', Width: 2}, 4: {Kind: 'u', Width: 2},
	miInt32: {Kind: 'i', Width: 4}, miUint32: {Kind: 'u', Width: 4},
	7: {Kind: 'f', Width: 4}, miDouble: {Kind: 'f', Width: 8},
	12: {Kind: 'i', Width: 8}, 13: {Kind: 'u', Width: 8},
}

type file struct {
	format.Content
	order binary.ByteOrder
}

// An element is where the data of a variable lies in the file.
type element struct {
	offset, size int64
	compressed   bool
}

// list walks the file from tag to tag, and reads the start of each variable.
func (f file) list(budget *format.Budget) (elements []element, variables []format.Variable, err error) {
	for at, count := int64(headerSize), 0; ; count++ {
		if end, err := f.Reach(at + 1); err != nil || end == at {
			return elements, variables, err
		}
		c := &cursor{r: format.From(f, at), order: f.order, left: 8}
		kind, size := c.word(), c.word()
		e := element{at + 8, int64(size), kind == miCompressed}
		end, err := f.Reach(e.offset + e.size)
		switch {
		case err != nil:
			return nil, nil, err
		case c.err != nil:
			return nil, nil, c.err
		case kind != miMatrix && kind != miCompressed:
			return nil, nil, damaged("what starts at byte %d is not a variable", at)
		case end < e.offset+e.size:
			return nil, nil, fmt.Errorf("the file is cut off: variable %d promises %d bytes, and it holds %d", count+1, e.size, end-e.offset)
		case count == format.MaxVariables:
			return nil, nil, format.ErrManyVariables
		}
		c = f.open(e)
		v := c.variable()
		if err := cmp.Or(c.err, budget.Take(v.Footprint(), format.ForNames)); err != nil {
			return nil, nil, err
		}
		if v.Name != "" { // one without a name holds the insides of objects
			elements, variables = append(elements, e), append(variables, v)
		}
		at = end
	}
}

// open returns a cursor at the flags of a variable.
func (f file) open(e element) *cursor {
	c := &cursor{r: io.NewSectionReader(f, e.offset, e.size), order: f.order, left: e.size}
	if !e.compressed {
		return c
	}
	unpacked, err := zlib.NewReader(bufio.NewReaderSize(c.r, int(min(e.size, 1<<16))))
	c.r, c.left, c.err = unpacked, 8, raw.Damage(err)
	if c.word() != miMatrix {
		c.fail("its compressed data is not a variable")
	}
	c.left = int64(c.word())
	return c
}

// read returns the entries of a variable that is real and full.
func (f file) read(e element, v format.Variable, opts format.Options) (format.Array, error) {
	shape, err := format.ShapeOfPages(v.Sizes)
	if err == nil {
		_, err = opts.Entries(v.Sizes...)
	}
	if err != nil {
		return shape, err
	}
	atEntries := func() (c *cursor, kind uint32, size int64) {
		c = f.open(e)
		c.variable()
		kind, size, _ = c.tag()
		return c, kind, size
	}
	c, kind, size := atEntries()
	b := raw.Block{Shape: shape, Type: numbers[kind], Order: raw.Pages, Selection: opts.Selection}
	b.Type.Big = f.order == binary.BigEndian
	switch {
	case c.err != nil:
		return shape, c.err
	case b.Type.Width == 0:
		return shape, damaged("the entries have the unknown type %d", kind)
	case size != b.Size():
		return shape, damaged("the sizes promise %d bytes of entries, and there are %d", b.Size(), size)
	case c.left < size || c.left >= size+8:
		return shape, damaged("the variable has %d bytes left for entries that take %d", c.left, size)
	case !e.compressed:
		return b.ReadAt(f, e.offset+e.size-c.left, opts.Budget)
	}
	return b.Inflate(func() (io.Reader, error) {
		c, _, _ := atEntries()
		return c.r, c.err
	}, e.size, c.left-size, opts.Budget)
}
