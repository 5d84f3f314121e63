package matlab_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"reflect"
	"strings"
)

// The classes of array, and the flags beside them.
const (
	cell, record, object, char, sparse, double, single = 1, 2, 3, 4, 5, 6, 7
	function, opaque                                   = 16, 17
	logical, global, imaginary                         = 1 << 9, 1 << 10, 1 << 11
)

// kinds gives the type of element that holds each type of Go.
var kinds = map[reflect.Kind]uint32{
	reflect.Int8: 1, reflect.Uint8: 2, reflect.Int16: 3, reflect.Uint16: 4, reflect.Int32: 5, reflect.Uint32: 6,
	reflect.Float32: 7, reflect.Float64: 9, reflect.Int64: 12, reflect.Uint64: 13,
}

// A style is one way to lay out a file. It shares no code with the reader or the writer.
type style struct {
	order      binary.ByteOrder
	compressed bool
	short      bool // up to 4 bytes of data share 8 with their tag
}

var (
	plain  = style{order: binary.LittleEndian}
	packed = style{binary.LittleEndian, true, true} // as MATLAB saves by default
	styles = []style{
		plain, {binary.LittleEndian, false, true}, {binary.LittleEndian, true, false}, packed,
		{binary.BigEndian, false, false}, {binary.BigEndian, false, true}, {binary.BigEndian, true, true},
	}
)

func (s style) bytes(values any) string {
	b, err := binary.Append(nil, s.order, values)
	if err != nil {
		panic(err)
	}
	return string(b)
}

func (s style) tag(kind uint32, size int) string { return s.bytes([]uint32{kind, uint32(size)}) }

func (s style) element(kind uint32, data string) string {
	text := s.tag(kind, len(data)) + data
	if s.short && 0 < len(data) && len(data) <= 4 {
		text = s.bytes(uint32(len(data))<<16|kind) + data
	}
	return text + strings.Repeat("\x00", -len(text)&7)
}

// numbers returns a slice as an element of its own type.
func (s style) numbers(values any) string {
	return s.element(kinds[reflect.TypeOf(values).Elem().Kind()], s.bytes(values))
}

// start returns the flags, the sizes and the name of a variable.
func (s style) start(name string, flags uint32, sizes ...int32) string {
	text := s.numbers([]uint32{flags, 0})
	if sizes != nil {
		text += s.numbers(sizes)
	}
	return text + s.element(1, name)
}

func (s style) variable(data string) string { return s.pack(s.tag(14, len(data)) + data) }

// matrix returns a variable of doubles that are stored as the given slice.
func (s style) matrix(name string, entries any, sizes ...int32) string {
	return s.variable(s.start(name, double, sizes...) + s.numbers(entries))
}

var deflater, _ = zlib.NewWriterLevel(nil, zlib.BestSpeed)

// pack compresses an element if the style does. No padding follows it then.
func (s style) pack(element string) string {
	if !s.compressed {
		return element
	}
	var b bytes.Buffer
	deflater.Reset(&b)
	deflater.Write([]byte(element))
	deflater.Close()
	return s.tag(15, b.Len()) + b.String()
}

func (s style) file(variables ...string) string {
	return fmt.Sprintf("%-124s", "MATLAB 5.0 MAT-file") + s.bytes([]uint16{0x100, 'M'<<8 | 'I'}) + strings.Join(variables, "")
}
