package octave_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

var complexFiles = map[string]format.Array{
	named + "complex scalar\n(0.6,-0.8)\n":                                  {Count: 1, Rows: 1, Cols: 2, Data: []float64{0.6, -0.8}},
	named + "float complex matrix\n# rows: 1\n# columns: 2\n (1,2) (3,4)\n": {Count: 1, Rows: 1, Cols: 4, Data: []float64{1, 2, 3, 4}},
	named + "complex matrix\n# ndims: 3\n 2 3 1\n (1,-1)\n (2,-2)\n (3,-3)\n (4,-4)\n (5,-5)\n 6\n": {
		Count: 1, Rows: 2, Cols: 6, Data: []float64{1, -1, 3, -3, 5, -5, 2, -2, 4, -4, 6, 0},
	},
}

func TestComplexFiles(t *testing.T) {
	for content, want := range complexFiles {
		got, err := files.Read(strings.NewReader(content), format.Options{})
		if err != nil || !got[0].Complex || got[0].Rows != want.Rows || got[0].Cols != want.Cols || !slices.Equal(got[0].Data, want.Data) {
			t.Errorf("%q: got %+v, %v", content, got, err)
		}
	}
}

func FuzzComplexOctave(f *testing.F) { formattest.Fuzz(f, created, maps.Keys(complexFiles)) }
