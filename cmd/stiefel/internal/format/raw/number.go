package raw

import (
	"bufio"
	"encoding/binary"
	"math"
	"math/bits"
)

// A Type is how one number is stored.
type Type struct {
	Kind  byte // 'f', 'i' or 'u': floating point, signed or unsigned
	Width int  // in bytes
	Big   bool // big-endian
}

// decode fills dst from the start of src, and reports whether all is finite.
func (t Type) decode(dst []float64, src []byte) (finite bool) {
	if t.Kind == 'f' && t.Width == 8 {
		return decodeDoubles(dst, src, t.Big)
	}
	finite = true
	for i := range dst {
		switch word := t.word(src[i*t.Width:]); t.Kind {
		case 'f':
			dst[i] = float64(math.Float32frombits(uint32(word)))
			finite = finite && dst[i]-dst[i] == 0
		case 'i':
			spare := 64 - 8*t.Width
			dst[i] = float64(int64(word<<spare) >> spare)
		default:
			dst[i] = float64(word)
		}
	}
	return finite
}

// decodeDoubles is the usual case of decode, with little else in its loop.
func decodeDoubles(dst []float64, src []byte, big bool) (finite bool) {
	var carry uint64 // only the exponent of NaN and Inf overflows into the sign
	for i := range dst {
		word := binary.LittleEndian.Uint64(src[8*i : 8*i+8])
		if big {
			word = bits.ReverseBytes64(word)
		}
		carry |= word&(0x7ff<<52) + 1<<52
		dst[i] = math.Float64frombits(word)
	}
	return carry>>63 == 0
}

// word returns the bits of the number that starts b.
func (t Type) word(b []byte) (word uint64) {
	switch t.Width {
	case 1:
		word = uint64(b[0])
	case 2:
		word = uint64(binary.LittleEndian.Uint16(b))
	case 4:
		word = uint64(binary.LittleEndian.Uint32(b))
	default:
		word = binary.LittleEndian.Uint64(b)
	}
	if t.Big {
		word = bits.ReverseBytes64(word) >> (64 - 8*t.Width)
	}
	return word
}

// WriteDoubles writes every step-th number, from the first, as a little-endian float64.
func WriteDoubles(w *bufio.Writer, data []float64, step int) {
	for i := 0; i < len(data); {
		if w.Available() < 8 && w.Flush() != nil {
			return
		}
		b := w.AvailableBuffer()
		for ; i < len(data) && len(b)+8 <= cap(b); i += step {
			b = binary.LittleEndian.AppendUint64(b, math.Float64bits(data[i]))
		}
		w.Write(b)
	}
}
