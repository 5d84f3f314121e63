package formattest

import (
	"bytes"
	"io"
	"iter"
	"math"
	"slices"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// FuzzSparse checks that, where a sparse matrix is allowed, any file gives an
// error or finite entries within the matrix, and the same from a pipe.
func FuzzSparse(f *testing.F, seeds ...iter.Seq[string]) {
	for _, group := range seeds {
		for _, seed := range slices.Sorted(group) {
			f.Add([]byte(seed))
		}
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		opts := format.Options{Sparse: true, Limit: 1 << 16}
		readings, err := files.Read(bytes.NewReader(content), opts)
		piped, pipeErr := files.Read(io.MultiReader(bytes.NewReader(content)), opts)
		if Show(piped) != Show(readings) || (err == nil) != (pipeErr == nil) {
			t.Fatalf("a file gives %s, %v, and a pipe %s, %v", Show(readings), err, Show(piped), pipeErr)
		}
		if err != nil || readings[0].Sparse == nil {
			return
		}
		s := readings[0].Sparse
		for _, e := range s.Entries {
			if e.Row < 0 || int(e.Row) >= s.Rows || e.Col < 0 || int(e.Col) >= s.Cols || math.IsNaN(e.Value) || math.IsInf(e.Value, 0) {
				t.Fatalf("unsound entry %v in %s", e, Show(readings))
			}
		}
	})
}

// ComplexArrays returns complex arrays of several shapes, in which all numbers differ.
func ComplexArrays() (arrays []format.Array) {
	for _, shape := range [][3]int{{1, 1, 1}, {1, 3, 1}, {1, 1, 3}, {1, 5, 4}, {3, 4, 2}, {1, 9000, 5}} {
		a := format.NewArray(shape[0], shape[1], 2*shape[2])
		a.Complex = true
		for i := range a.Data {
			a.Data[i] = -float64(i) / 3
		}
		arrays = append(arrays, a)
	}
	return arrays
}
