package matlab

import (
	"encoding/binary"
	"io"
	"math"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/raw"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// A cursor reads the elements within a variable. After an error it gives zeros.
type cursor struct {
	r     io.Reader
	order binary.ByteOrder
	left  int64 // bytes of the variable
	err   error // the first
}

func (c *cursor) fail(cause string) {
	if c.err == nil {
		c.err = damaged("%s", cause)
	}
}

func (c *cursor) take(n int64) []byte {
	b := make([]byte, n)
	c.left -= n
	if c.left < 0 {
		c.fail("a variable ends within its own header")
	}
	if c.err == nil {
		_, err := io.ReadFull(c.r, b)
		c.err = raw.Damage(err)
	}
	return b
}

// skip passes n bytes that the caller knows to be within the variable.
func (c *cursor) skip(n int64) {
	c.left -= n
	if c.err != nil {
		return
	}
	if s, ok := c.r.(io.Seeker); ok {
		_, c.err = s.Seek(n, io.SeekCurrent)
		return
	}
	_, err := io.CopyN(io.Discard, c.r, n)
	c.err = raw.Damage(err)
}

// numberType returns how an element of the given kind stores numbers. The width is 0 if it does not.
func (c *cursor) numberType(kind uint32) raw.Type {
	t := numbers[kind]
	t.Big = c.order == binary.BigEndian
	return t
}

func (c *cursor) word() uint32 { return c.order.Uint32(c.take(4)) }

// tag reads the start of an element. Padding after its data fills a multiple of
// 8 bytes. Up to 4 bytes of data may follow a short tag, with both parts in one word.
func (c *cursor) tag() (kind uint32, size, padding int64) {
	kind = c.word()
	size = int64(kind >> 16)
	if size != 0 {
		if size > 4 {
			c.fail("a short element is longer than 4 bytes")
		}
		return kind & 0xffff, size, (4 - size) & 3
	}
	size = int64(c.word())
	return kind, size, -size & 7
}

// field returns the data of an element that describes the variable.
func (c *cursor) field(most int64, what string) []byte {
	_, size, padding := c.tag()
	if size > most {
		c.fail("a variable claims too many bytes for its " + what)
		return nil
	}
	return c.take(size + padding)[:size]
}

// The classes of array, which are the lowest byte of the flags, and two flags.
const (
	classCell     = 1
	classStruct   = 2
	classObject   = 3
	classChar     = 4
	classSparse   = 5
	classDouble   = 6 // up to classUint64, all are full arrays of numbers
	classUint64   = 15
	classFunction = 16
	classOpaque   = 17 // a table, a string or the like; it has no sizes

	flagLogical = 1 << 9
	flagComplex = 1 << 11
)

// variable reads the flags, the sizes and the name.
func (c *cursor) variable() (v format.Variable, flags uint32) {
	field := c.field(8, "flags")
	if len(field) != 8 {
		c.fail("a variable lacks its flags")
		return v, 0
	}
	flags = c.order.Uint32(field)
	class := flags & 0xff
	if class != classOpaque {
		for field = c.field(4*64, "sizes"); len(field) >= 4; field = field[4:] {
			size := c.order.Uint32(field)
			v.Sizes = append(v.Sizes, int(size))
			if size > math.MaxInt32 {
				c.fail("a variable has a negative size")
			}
		}
		if len(v.Sizes) == 0 {
			c.fail("a variable lacks its sizes")
		}
	}
	v.Name = string(c.field(2048, "name"))
	v.Numeric = classSparse <= class && class <= classUint64
	v.Nested = class == classCell || class == classStruct || class == classObject || class == classOpaque
	v.Advice = "save the matrix as a variable of its own"
	switch {
	case class == classCell:
		v.Kind, v.Advice = "a cell array", "save one matrix, or cat(3, C{:}) for a list"
	case class == classStruct:
		v.Kind, v.Advice = "a struct", "save its fields as variables, with save -struct"
	case class == classChar:
		v.Kind = "text"
	case class == classObject, class == classOpaque:
		v.Kind = "an object, such as a table or a string"
	case class == classFunction:
		v.Kind = "a function handle"
	case class == classSparse:
		v.Kind, v.Advice = "a sparse matrix", "save full(U)"
	case !v.Numeric:
		c.fail("variable " + lex.Excerpt(v.Name) + " has an unknown class")
	}
	return v, flags
}
