package deflate

import (
	"compress/flate"
	"encoding/binary"
	"io"
)

// A bitReader reads ahead in its source. After an error it gives nothing of meaning.
type bitReader struct {
	source io.Reader
	ended  error // how the source did
	buffer [1 << 14]byte
	in     []byte // the part of buffer that is not yet counted in next
	next   uint64 // the next bits, lowest first
	count  int    // of those that are sure to be there
	err    error  // the first
}

func (b *bitReader) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *bitReader) invalid() { b.fail(flate.CorruptInputError(0)) }

// load brings the bits up to 56 or more, if the source has so many.
func (b *bitReader) load() {
	if len(b.in) < 8 && b.ended == nil {
		kept, n := copy(b.buffer[:], b.in), 0
		n, b.ended = io.ReadAtLeast(b.source, b.buffer[kept:], 8)
		b.in = b.buffer[:kept+n]
	}
	for ; b.count < 56 && len(b.in) > 0; b.count, b.in = b.count+8, b.in[1:] {
		b.next |= uint64(b.in[0]) << b.count
	}
}

// take returns the next n bits, up to 16.
func (b *bitReader) take(n int) int {
	if b.count < n {
		if b.load(); b.count < n {
			if b.ended == io.EOF {
				b.ended = io.ErrUnexpectedEOF
			}
			b.fail(b.ended)
			return 0
		}
	}
	value := int(b.next & (1<<n - 1))
	b.next, b.count = b.next>>n, b.count-n
	return value
}

// align skips to the start of a byte.
func (b *bitReader) align() { b.take(b.count % 8) }

// symbol reads one word of a code.
func (b *bitReader) symbol(c *code) int {
	if b.count < longest {
		b.load()
	}
	entry := c.quick[b.next%(1<<quickBits)]
	if entry == 0 {
		if entry = c.search(b.next); entry == 0 {
			b.invalid()
		}
	}
	b.take(int(entry & 15))
	return int(entry >> 4)
}

// literals reads words of c into dst while they are short and stand for bytes,
// and returns how many it read. Nearly all of the time is spent here.
func (b *bitReader) literals(dst []byte, c *code) (n int) {
	in, next, count := b.in, b.next, uint(b.count)
	for ; n < len(dst); n++ {
		if count < quickBits {
			if len(in) < 8 {
				break
			}
			// Bits beyond the count are loaded again later, to the same place.
			next |= binary.LittleEndian.Uint64(in) << (count & 63)
			in, count = in[(63-count)/8:], count|56
		}
		entry := c.quick[next%(1<<quickBits)]
		if entry == 0 || entry >= 256<<4 {
			break
		}
		dst[n], next, count = byte(entry>>4), next>>(entry&15), count-uint(entry&15)
	}
	b.in, b.next, b.count = in, next, int(count)
	return n
}
