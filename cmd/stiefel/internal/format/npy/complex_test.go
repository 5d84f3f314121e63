package npy_test

import (
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

var soundComplex = map[string]string{
	npy(1, "'<c16'", "False", "(3,)", packed(little, six)):                                                   "3×1 complex [1 2 3 4 5 -6]",
	npy(1, "'>c8'", "True", "(2, 2)", packed(binary.BigEndian, []complex64{1 + 2i, 3 + 4i, 5 + 6i, 7 + 8i})): "2×2 complex [1 2 5 6 3 4 7 8]",
}

var damagedComplex = map[string]string{
	npy(1, "'<c16'", "False", "(4,)", packed(little, six)):                              "promises 4 entries, and it holds 3",
	npy(1, "'<c16'", "False", "(1, 2)", packed(little, []float64{1, 2, 3, math.NaN()})): "entry [0, 1] is (3+NaNi)",
}

// The larger shapes have runs that do not fit a tile.
func TestComplexFortranOrder(t *testing.T) {
	for _, shape := range [][3]int{{1, 3, 2}, {1, 1, 4}, {2, 3, 1}, {3, 4, 5}, {1, 17000, 5}, {17000, 1, 5}} {
		k, n, p := shape[0], shape[1], shape[2]
		want, stored := make([]float64, 2*k*n*p), make([]float64, 2*k*n*p)
		for at := range want {
			entry := at / 2
			want[at] = float64(at)
			stored[2*(entry/p/n+k*(entry/p%n+n*(entry%p)))+at%2] = want[at]
		}
		file := npy(1, "'<c16'", "True", fmt.Sprintf("(%d, %d, %d)", k, n, p), packed(little, stored))
		for _, content := range []string{file, deflated.npz("U.npy", file)} {
			if got, err := files.Read(strings.NewReader(content), format.Options{}); err != nil || !slices.Equal(got[0].Data, want) {
				t.Errorf("shape %v is misread: %v", shape, err)
			}
		}
	}
}

func TestColumnsOfComplexFile(t *testing.T) {
	content := npy(1, "'<c16'", "False", "(1, 3)", packed(little, six))
	formattest.WantError(t, content, format.Options{Selection: format.Selection{Columns: []string{"1"}}}, "the data is complex")
	formattest.WantReadings(t, content, format.Options{Selection: format.Selection{Size: 4}}, "1×3 complex [1 2 3 4 5 -6]")
}

func TestComplexFiles(t *testing.T) {
	for content, want := range soundComplex {
		formattest.WantReadings(t, content, format.Options{}, want)
	}
	for content, want := range damagedComplex {
		formattest.WantError(t, content, format.Options{}, want)
	}
}

func TestComplexRoundTrip(t *testing.T) {
	for _, a := range formattest.ComplexArrays() {
		formattest.RoundTrip(t, a)
	}
}

func FuzzComplex(f *testing.F) {
	formattest.Fuzz(f, "", maps.Keys(soundComplex), maps.Keys(damagedComplex))
}
