package files_test

import (
	"io"
	"math"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
	"github.com/orthoframe/orthoframe/internal/mattest"
)

func TestWrittenFilesReadBack(t *testing.T) {
	rng := mattest.Rand(1)
	values := []float64{0, 1, 2, 3, -1, math.Copysign(0, -1), 250, 1e-17, 0.5, 1e21, math.Pi, 5e-324, -math.MaxFloat64}
	for range 300 {
		a := format.NewArray(1+rng.IntN(5)/4, 1+rng.IntN(3), 1+rng.IntN(3))
		a.List = a.List || rng.IntN(8) == 0
		variety := 2 + rng.IntN(len(values)-1)
		for i := range a.Data {
			a.Data[i] = values[rng.IntN(variety)]
		}
		formattest.RoundTrip(t, a)
	}
}

func TestFailedReadIsAnError(t *testing.T) {
	for _, start := range []string{"", strings.Repeat("0.5\n", 999), "[" + strings.Repeat("0.5,", 999)} {
		source := io.MultiReader(strings.NewReader(start), iotest.ErrReader(io.ErrClosedPipe))
		if _, err := files.Read(source, format.Options{}); err != io.ErrClosedPipe {
			t.Errorf("after %.8q: got %v", start, err)
		}
	}
}

// allocated returns the bytes that f allocates.
func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestLimit(t *testing.T) {
	a := format.NewArray(1, 4, 3)
	for _, extension := range formattest.Extensions {
		content := formattest.Written(t, a, extension)
		formattest.WantError(t, content, format.Options{Limit: 11}, "above the limit of 11 entries")
		formattest.WantReadings(t, content, format.Options{Limit: 12}, formattest.Show([]format.Reading{{Array: a}}))
	}
}

func TestRefusalsTakeLittleMemory(t *testing.T) {
	for name, c := range map[string]struct {
		content string
		limit   int
	}{
		"npy":    {formattest.Written(t, format.Array{Count: 1, Rows: 16000, Cols: 16000}, ".npy"), 0},
		"market": {"%%MatrixMarket matrix array real general\n16000 16000\n1\n", 0},
		"ragged": {strings.Repeat("1 ", 2000) + strings.Repeat("\n1", 2000), 0},
		"limit":  {strings.Repeat("1\n", 500001), 500000},
	} {
		var err error
		used := allocated(func() { _, err = files.Read(strings.NewReader(c.content), format.Options{Limit: c.limit}) })
		if err == nil || used > 3<<20 {
			t.Errorf("%s: got %v after %d bytes", name, err, used)
		}
	}
}
