package matlab_test

import (
	"maps"
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

func (s style) complexFile(re, im any, sizes ...int32) string {
	return s.file(s.variable(s.start("U", double|imaginary, sizes...) + s.numbers(re) + s.numbers(im)))
}

var soundComplex, damagedComplex = func() (sound, damaged map[string]string) {
	sound, damaged = map[string]string{}, map[string]string{}
	for _, s := range styles {
		sound[s.complexFile([]uint8{1, 2, 3, 4}, []float64{5, 6, 7, 8}, 2, 2)] = "2×2 complex [1 5 3 7 2 6 4 8]"
		sound[s.complexFile([]float32{1, 2, 3}, []int8{-1, 0, 1}, 1, 1, 3)] = "3 of 1×1 complex [1 -1 2 0 3 1]"
		damaged[s.complexFile([]uint8{1, 2}, []uint8{1}, 2, 1)] = "the sizes promise 2 bytes"
		damaged[s.complexFile([]uint8{1, 2}, []float64{1, math.NaN()}, 2, 1)] = "entry (2, 1) is NaN"
		damaged[s.file(s.variable(s.start("U", double|imaginary, 1, 1)+s.numbers([]float64{1})))] = "lacks its imaginary parts"
	}
	return sound, damaged
}()

func TestComplexFiles(t *testing.T) {
	for content, want := range soundComplex {
		formattest.WantReadings(t, content, format.Options{}, want)
	}
	for content, want := range damagedComplex {
		formattest.WantError(t, content, format.Options{}, want)
	}
}

func FuzzComplex(f *testing.F) {
	formattest.Fuzz(f, "", maps.Keys(soundComplex), maps.Keys(damagedComplex))
}
