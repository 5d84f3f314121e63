package matlab_test

import (
	"maps"
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

// sparseVariable returns a sparse 3 × 2 matrix.
func (s style) sparseVariable(flags uint32, rows, pointers []int32, values any) string {
	return s.variable(s.start("M", sparse|flags, 3, 2) + s.numbers(rows) + s.numbers(pointers) + s.numbers(values))
}

var soundSparse, damagedSparse = func() (sound, damaged map[string]string) {
	sound, damaged = map[string]string{}, map[string]string{}
	rows, pointers, values := []int32{0, 2, 1}, []int32{0, 2, 3}, []float64{4, 5, 6}
	for _, s := range styles {
		file := func(rows, pointers []int32, values any) string {
			return s.file(s.sparseVariable(0, rows, pointers, values))
		}
		sound[file(rows, pointers, values)] = "3×2 sparse [{0 0 4} {2 0 5} {1 1 6}]"
		sound[file(rows, []int32{0, 0, 1}, []uint8{7})] = "3×2 sparse [{0 1 7}]"
		sound[file([]int32{0}, []int32{0, 0, 0}, []float64{})] = "3×2 sparse []"
		sound[s.file(s.matrix("w", values, 3, 1))] = "3×1 [4 5 6]"
		damaged[file([]int32{0, 3, 1}, pointers, values)] = "entry (4, 1) is outside"
		damaged[file([]int32{0, -1, 1}, pointers, values)] = "is outside"
		damaged[file(rows, []int32{0, 3, 2}, values)] = "do not rise from 0"
		damaged[file(rows, []int32{1, 2, 3}, values)] = "do not rise from 0"
		damaged[file(rows, []int32{0, 3}, values)] = "needs 3 pointers"
		damaged[file(rows, pointers, values[:2])] = "promises 3 entries"
		damaged[file(rows, pointers, []float64{1, 2, math.Inf(1)})] = "entry (2, 2) is +Inf"
		damaged[s.file(s.sparseVariable(imaginary, rows, pointers, values))] = "a complex sparse matrix"
		damaged[s.file(s.sparseVariable(logical, rows, pointers, values))] = "save double(M)"
	}
	return sound, damaged
}()

func TestSparseVariableByName(t *testing.T) {
	content := packed.file(packed.matrix("U", []uint8{1, 0}, 2, 1), packed.sparseVariable(0, []int32{1}, []int32{0, 1, 1}, []uint8{7}))
	formattest.WantReadings(t, content, format.Options{Sparse: true, Variable: "M"}, "3×2 sparse [{1 0 7}]")
	formattest.WantError(t, content, format.Options{Sparse: true}, "pick one as FILE:NAME")
}

func TestSparseFiles(t *testing.T) {
	for content, want := range soundSparse {
		formattest.WantReadings(t, content, format.Options{Sparse: true}, want)
	}
	for content, want := range damagedSparse {
		formattest.WantError(t, content, format.Options{Sparse: true}, want)
	}
}

func FuzzSparse(f *testing.F) {
	formattest.FuzzSparse(f, maps.Keys(soundSparse), maps.Keys(damagedSparse))
}
