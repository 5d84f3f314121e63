package deflate

import (
	"bytes"
	"compress/flate"
	"compress/zlib"
	"encoding/binary"
	"io"
	"math"
	"math/bits"
	"testing"
	"testing/iotest"

	"github.com/orthoframe/orthoframe/internal/mattest"
)

// sample has stretches of numbers, of bytes so uneven that their words are long, of zeros, and of far repeats.
func sample(size int) (data []byte) {
	for rng := mattest.Rand(1); len(data) < size; {
		kind, from := rng.IntN(4), max(0, len(data)-1-rng.IntN(history))
		for i := range 1 + rng.IntN(size/50) {
			switch kind {
			case 0:
				data = binary.LittleEndian.AppendUint64(data, math.Float64bits(rng.NormFloat64()))
			case 1:
				data = append(data, byte(bits.TrailingZeros64(rng.Uint64())))
			case 2:
				data = append(data, 0)
			default:
				data = append(data, data[min(from+i, len(data)):min(from+i+1, len(data))]...)
			}
		}
	}
	return data
}

var levels = []int{zlib.NoCompression, zlib.HuffmanOnly, zlib.BestSpeed, zlib.DefaultCompression}

func pack(data []byte, level int) []byte {
	var b bytes.Buffer
	w, _ := zlib.NewWriterLevel(&b, level)
	w.Write(data[:len(data)/3])
	w.Flush()
	w.Write(data[len(data)/3:])
	w.Close()
	return b.Bytes()
}

func TestUnpacksWhatZlibPacks(t *testing.T) {
	for _, want := range [][]byte{nil, sample(300), sample(7 * history)} {
		for _, level := range levels {
			packed := pack(want, level)
			for _, r := range []io.Reader{
				NewZlibReader(bytes.NewReader(packed)),
				iotest.OneByteReader(NewZlibReader(iotest.DataErrReader(iotest.OneByteReader(bytes.NewReader(packed))))),
			} {
				if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, want) {
					t.Errorf("level %d: got %d of %d bytes, %v", level, len(got), len(want), err)
				}
			}
		}
	}
}

func TestSourceThatEndsEarly(t *testing.T) {
	data := sample(300)
	for _, level := range levels {
		packed := pack(data, level)
		for n := range len(packed) {
			for end, want := range map[error]error{io.EOF: io.ErrUnexpectedEOF, io.ErrClosedPipe: io.ErrClosedPipe} {
				got, err := io.ReadAll(NewZlibReader(io.MultiReader(bytes.NewReader(packed[:n]), iotest.ErrReader(end))))
				if err != want || !bytes.HasPrefix(data, got) {
					t.Fatalf("level %d, %d of %d bytes: got %q, %v", level, n, len(packed), got, err)
				}
			}
		}
	}
}

func agreeWithFlate(t *testing.T, packed []byte) {
	want, wantErr := io.ReadAll(flate.NewReader(bytes.NewReader(packed)))
	got, err := io.ReadAll(NewReader(bytes.NewReader(packed)))
	if (err == nil) != (wantErr == nil) || err == nil && !bytes.Equal(got, want) {
		t.Fatalf("%q: got %q, %v, want %q, %v", packed, got, err, want, wantErr)
	}
}

func TestDamageIsJudgedAsByFlate(t *testing.T) {
	packed := pack(sample(300), zlib.DefaultCompression)[2:]
	for bit := range 8 * len(packed) {
		damaged := bytes.Clone(packed)
		damaged[bit/8] ^= 1 << (bit % 8)
		agreeWithFlate(t, damaged)
	}
}

func FuzzDeflate(f *testing.F) {
	for _, level := range levels {
		f.Add(pack(sample(100), level)[2:])
		f.Add(pack(sample(2000), level)[2:])
	}
	f.Fuzz(agreeWithFlate)
}
