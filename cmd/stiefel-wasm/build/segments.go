package main

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"
)

// Go's linker cuts the initial memory at each run of zeros, into tens of thousands
// of segments. Their addresses compress far worse than the zeros that they save.

// maxGap is the longest run of zeros to put back. It trades the size of the
// file against its size when compressed.
const maxGap = 64

// Of WebAssembly's binary format, whose unsigned numbers are encoding/binary's varints.
const (
	preambleSize = 8
	dataSection  = 11
	i32Const     = 0x41
	end          = 0x0b
)

type segment struct {
	address uint64
	data    []byte
}

// joinSegments returns a module with the same initial memory, in fewer segments.
// A module that is not laid out as expected is returned as it is.
func joinSegments(wasm []byte) []byte {
	r := reader{rest: wasm}
	out := bytes.Clone(r.take(preambleSize))
	for len(r.rest) > 0 {
		id := r.number()
		body := r.take(r.number())
		if id == dataSection {
			segments, ok := decode(body)
			if !ok {
				return wasm
			}
			body = encode(join(segments))
		}
		out = appendVector(append(out, byte(id)), body)
	}
	if r.failed {
		return wasm
	}
	return out
}

// decode returns the segments by address, if each has a fixed one and none overlap.
func decode(section []byte) (segments []segment, ok bool) {
	r := reader{rest: section}
	for count := r.number(); count > 0; count-- {
		kind, first, address, last := r.number(), r.number(), r.number(), r.number()
		if kind != 0 || first != i32Const || last != end {
			return nil, false
		}
		segments = append(segments, segment{address, r.take(r.number())})
	}
	slices.SortFunc(segments, func(a, b segment) int { return cmp.Compare(a.address, b.address) })
	for i := 1; i < len(segments); i++ {
		if segments[i].address < segments[i-1].top() {
			return nil, false
		}
	}
	return segments, !r.failed
}

func (s segment) top() uint64 { return s.address + uint64(len(s.data)) }

func join(segments []segment) (joined []segment) {
	for i, s := range segments {
		if i == 0 || s.address-segments[i-1].top() > maxGap {
			joined = append(joined, segment{address: s.address})
		}
		last := &joined[len(joined)-1]
		last.data = append(last.data, make([]byte, s.address-last.top())...)
		last.data = append(last.data, s.data...)
	}
	return joined
}

func encode(segments []segment) []byte {
	out := binary.AppendUvarint(nil, uint64(len(segments)))
	for _, s := range segments {
		out = binary.AppendUvarint(append(out, 0, i32Const), s.address)
		if last := len(out) - 1; out[last]&0x40 != 0 { // a constant is signed, and this bit would be its sign
			out = append(out[:last], out[last]|0x80, 0)
		}
		out = appendVector(append(out, end), s.data)
	}
	return out
}

func appendVector(out, data []byte) []byte {
	return append(binary.AppendUvarint(out, uint64(len(data))), data...)
}

// A reader that has failed has nothing left, and gives zeros.
type reader struct {
	rest   []byte
	failed bool
}

func (r *reader) take(count uint64) []byte {
	if count > uint64(len(r.rest)) {
		*r = reader{failed: true}
		return nil
	}
	taken := r.rest[:count]
	r.rest = r.rest[count:]
	return taken
}

func (r *reader) number() uint64 {
	x, size := binary.Uvarint(r.rest)
	if size <= 0 {
		*r = reader{failed: true}
		return 0
	}
	r.rest = r.rest[size:]
	return x
}
