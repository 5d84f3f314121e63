// Package deflate unpacks the data of RFC 1951, alone or as in RFC 1950, with
// the errors of packages flate and zlib.
//
// Measured numbers hardly repeat, so nearly every byte of theirs is a word of
// its own. Package flate never reads beyond the end of its data, and pays for
// that with a call for each byte. Here the end is known, so reading runs ahead.
package deflate

import (
	"bytes"
	"io"
)

const (
	history      = 1 << 15 // how far back a match can start
	longestMatch = 258
	endOfBlock   = 256
)

type reader struct {
	bitReader
	literal, distance code

	window        [3 * history]byte
	read, written int // bytes of the window

	coded  bool // a block of words is open
	stored int  // bytes left of a block without
	last   bool // no block follows this one
}

// NewReader returns the unpacked data. It may read the source beyond their end.
func NewReader(source io.Reader) io.Reader { return newReader(source) }

func newReader(source io.Reader) *reader {
	r := new(reader)
	r.source = source
	return r
}

func (r *reader) Read(p []byte) (int, error) {
	const full = len(r.window) - longestMatch
	if r.read == r.written && r.written >= full {
		r.written = copy(r.window[:], r.window[r.written-history:r.written])
		r.read = r.written
	}
	for goal := r.read + min(len(p), full-r.read); r.written < goal && r.err == nil; {
		switch {
		case r.coded:
			if r.written += r.literals(r.window[r.written:goal], &r.literal); r.written < goal {
				r.step()
			}
		case r.stored > 0:
			r.put(r.take(8))
			r.stored--
		case r.last:
			r.fail(io.EOF)
		default:
			r.openBlock()
		}
	}
	n := copy(p, r.window[r.read:r.written])
	if r.read += n; n > 0 || r.read < r.written {
		return n, nil
	}
	return 0, r.err
}

func (r *reader) put(c int) {
	if r.err == nil {
		r.window[r.written] = byte(c)
		r.written++
	}
}

// step reads any one word of a block: a byte, the end, or a match.
func (r *reader) step() {
	switch symbol := r.symbol(&r.literal); {
	case symbol < endOfBlock:
		r.put(symbol)
	case symbol == endOfBlock:
		r.coded = false
	case symbol < 285:
		r.match(3 + r.widen(symbol-257, 4))
	case symbol == 285:
		r.match(longestMatch)
	default:
		r.invalid()
	}
}

// widen reads the extra bits of a length or a distance. Symbols come in groups,
// and after the first two each has one more bit and so covers twice the range.
func (r *reader) widen(symbol, group int) int {
	if symbol < group {
		return symbol
	}
	extra := symbol/group - 1
	return (group+symbol%group)<<extra + r.take(extra)
}

// match repeats earlier bytes, which may overlap the new ones.
func (r *reader) match(length int) {
	distance := 1 + r.widen(r.symbol(&r.distance), 2)
	if distance > min(r.written, history) {
		r.invalid()
	}
	for from, end := r.written-distance, r.written+length; r.written < end && r.err == nil; {
		r.written += copy(r.window[r.written:end], r.window[from:r.written])
	}
}

func (r *reader) openBlock() {
	r.last = r.take(1) == 1
	switch r.take(2) {
	case 0:
		r.align()
		if r.stored = r.take(16); r.take(16) != r.stored^0xffff {
			r.invalid()
		}
	case 1:
		run := func(length uint8, n int) []uint8 { return bytes.Repeat([]uint8{length}, n) }
		r.setCodes(bytes.Join([][]uint8{run(8, 144), run(9, 112), run(7, 24), run(8, 8)}, nil), run(5, 32))
	case 2:
		r.readCodes()
	default:
		r.invalid()
	}
}

func (r *reader) setCodes(literal, distance []uint8) {
	if r.coded = r.literal.set(literal) && r.distance.set(distance); !r.coded {
		r.invalid()
	}
}

// readCodes reads the lengths of a block's two codes, which are in a third.
func (r *reader) readCodes() {
	literals, distances := 257+r.take(5), 1+r.take(5)
	var third [19]uint8
	for _, symbol := range []int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}[:4+r.take(4)] {
		third[symbol] = uint8(r.take(3))
	}
	if literals > 286 || distances > 30 || !r.literal.set(third[:]) {
		r.invalid()
	}
	lengths := make([]uint8, 0, 512)
	for len(lengths) < literals+distances && r.err == nil {
		switch symbol := r.symbol(&r.literal); {
		case symbol < 16:
			lengths = append(lengths, uint8(symbol))
		case symbol == 17:
			lengths = append(lengths, make([]uint8, 3+r.take(3))...)
		case symbol == 18:
			lengths = append(lengths, make([]uint8, 11+r.take(7))...)
		case len(lengths) == 0:
			r.invalid()
		default:
			lengths = append(lengths, bytes.Repeat(lengths[len(lengths)-1:], 3+r.take(2))...)
		}
	}
	if len(lengths) != literals+distances {
		r.invalid()
		return
	}
	r.setCodes(lengths[:literals], lengths[literals:])
}
