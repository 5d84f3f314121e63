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
	flags        uint32 // of the variable
}

func (e element) isSparse() bool { return e.flags&0xff == classSparse }

// parts returns how many numbers make an entry.
func (e element) parts() int {
	if e.flags&flagComplex != 0 {
		return 2
	}
	return 1
}

// list walks the file from tag to tag, and reads the start of each variable.
func (f file) list(budget *format.Budget) (elements []element, variables []format.Variable, err error) {
	for at, count := int64(headerSize), 0; ; count++ {
		if end, err := f.Reach(at + 1); err != nil || end == at {
			return elements, variables, err
		}
		c := &cursor{r: format.From(f, at), order: f.order, left: 8}
		kind, size := c.word(), c.word()
		e := element{offset: at + 8, size: int64(size), compressed: kind == miCompressed}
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
		var v format.Variable
		v, e.flags = c.variable()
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
