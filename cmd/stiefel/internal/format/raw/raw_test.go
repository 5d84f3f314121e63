package raw

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// numbered returns the bytes of a block in which each entry is its own index in the result.
func numbered(b Block) []byte {
	count, n, p := b.Shape.Count, b.Shape.Rows, b.Shape.Cols
	data := make([]byte, b.Size())
	for index := range b.entries() {
		k, i, j, at := index/p/n, index/p%n, index%p, index
		switch b.Order {
		case Fortran:
			at = k + count*(i+n*j)
		case Pages:
			at = i + n*(j+p*k)
		}
		binary.LittleEndian.PutUint32(data[4*at:], uint32(index))
	}
	return data
}

func opening(data []byte) func() (io.Reader, error) {
	return func() (io.Reader, error) { return iotest.DataErrReader(bytes.NewReader(data)), nil }
}

// The shapes have runs longer than a tile, tiles that span matrices, and columns left over by fours.
func TestEveryEntryFindsItsPlace(t *testing.T) {
	for _, sizes := range [][]int{
		{1, 1, 1}, {1, 7, 1}, {1, 1, 7}, {3, 1, 5}, {3, 5, 1}, {2, 3, 9},
		{1, tileSize + 1, 2}, {1, tileSize/16 + 3, 21}, {900, 7, 6}, {tileSize + 1, 1, 2},
	} {
		for _, order := range []Order{RowMajor, Fortran, Pages} {
			shape, _ := format.ShapeOf(sizes)
			b := Block{Shape: shape, Type: Type{Kind: 'u', Width: 4}, Order: order}
			data := numbered(b)
			check := func(a format.Array, err error) {
				t.Helper()
				if err != nil || len(a.Data) != b.entries() {
					t.Fatalf("%v in order %d: %d entries, %v", sizes, order, len(a.Data), err)
				}
				for i, x := range a.Data {
					if x != float64(i) {
						t.Fatalf("%v in order %d: entry %d is %v", sizes, order, i, x)
					}
				}
			}
			check(b.ReadAt(bytes.NewReader(append([]byte("pad"), data...)), 3, nil))
			check(b.Inflate(opening(data), b.Size(), 0, nil))
		}
	}
}

func TestDataThatEndsEarly(t *testing.T) {
	b := Block{Shape: format.Array{Count: 1, Rows: 3 * tileSize, Cols: 1}, Type: Type{Kind: 'u', Width: 1}}
	data := make([]byte, b.Size()-1)
	if _, err := b.ReadAt(bytes.NewReader(data), 0, nil); err == nil || !strings.Contains(err.Error(), "cut off") {
		t.Errorf("stored: got %v", err)
	}
	if _, err := b.Inflate(opening(data), b.Size(), 0, nil); err == nil || !strings.Contains(err.Error(), "holds 98303") {
		t.Errorf("compressed: got %v", err)
	}
}

func TestImplausibleSizeIsProvenBeforeMemoryIsTaken(t *testing.T) {
	b := Block{Shape: format.Array{Count: 1, Rows: 1 << 18, Cols: 1}, Type: Type{Kind: 'u', Width: 1}}
	data := make([]byte, b.Size())
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := b.Inflate(opening(data[:len(data)-1]), 1000, 0, nil)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err == nil || used > 1<<20 {
		t.Errorf("got %v after %d bytes", err, used)
	}
	if a, err := b.Inflate(opening(data), 1000, 0, nil); err != nil || len(a.Data) != len(data) {
		t.Errorf("sound data gives %d entries, %v", len(a.Data), err)
	}
}

func TestWriteDoublesAcrossFlushes(t *testing.T) {
	var out bytes.Buffer
	w := bufio.NewWriterSize(&out, 20)
	w.WriteByte('x')
	WriteDoubles(w, []float64{1, 0, 2, 0, 3, 0, 4, 0, 5}, 2)
	w.Flush()
	if want, _ := binary.Append([]byte("x"), binary.LittleEndian, []float64{1, 2, 3, 4, 5}); !slices.Equal(out.Bytes(), want) {
		t.Errorf("got %q, want %q", &out, want)
	}
}
