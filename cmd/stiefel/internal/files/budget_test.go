package files_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
	"github.com/orthoframe/orthoframe/internal/mattest"
)

func TestEveryReaderKeepsToItsBudget(t *testing.T) {
	a, rng := format.NewArray(1, 10000, 4), mattest.Rand(1)
	for i := range a.Data {
		a.Data[i] = float64(rng.IntN(100)) / 4
	}
	size := int64(8 * len(a.Data))
	for extension, use := range map[string]format.Use{
		".npy": format.ForArray, ".npz": format.ForArray, ".mat": format.ForArray,
		".txt": format.ForNumbers, ".json": format.ForNumbers, ".mtx": format.ForNumbers,
	} {
		content := formattest.Written(t, a, extension)
		read := func(r io.Reader, room int64) (s format.Shortage) {
			if _, err := files.Read(r, format.Options{Budget: format.NewBudget(room)}); err != nil && !errors.As(err, &s) {
				t.Errorf("%s: %v", extension, err)
			}
			return s
		}
		if s := read(strings.NewReader(content), size-1); s.Use != use || s.Room != size-1 || s.Need < size {
			t.Errorf("%s in too little: got %+v", extension, s)
		}
		enough := size + size/4
		if use == format.ForNumbers {
			enough *= 4
		}
		if s := read(strings.NewReader(content), enough); s.Need != 0 {
			t.Errorf("%s in enough: got %+v", extension, s)
		}
		// A binary file that cannot be read in any order is kept whole.
		for _, r := range []io.Reader{io.MultiReader(strings.NewReader(content)), strings.NewReader(gzipped(content))} {
			if use != format.ForArray {
				break
			}
			if s := read(r, enough); s.Use != format.ForStream || s.Need == 0 {
				t.Errorf("%s as a stream: got %+v", extension, s)
			}
		}
	}
}
