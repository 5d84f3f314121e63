package market_test

import (
	"maps"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

var soundComplex = map[string]string{
	banner + "complex skew-symmetric\n2 2\n0 0\n3 4\n0 0\n": "2×2 complex [0 0 -3 -4 3 4 0 0]",
	banner + "complex general\n2 2\n1 2\n3 4\n5 6\n7 8\n":   "2×2 complex [1 2 5 6 3 4 7 8]",
	banner + "complex symmetric\n2 2\n1 2\n3 4\n5 6\n":      "2×2 complex [1 2 3 4 3 4 5 6]",
	banner + "complex hermitian\n2 2\n1 0\n3 4\n5 0\n":      "2×2 complex [1 0 3 -4 3 4 5 0]",
	banner + "complex skew-symmetric\n2 2\n3 4\n":           "2×2 complex [0 0 -3 -4 3 4 0 0]",
	listed + "complex general\n2 1 2\n2 1 1 2\n2 1 1 2\n":   "2×1 complex [0 0 2 4]",
	listed + "complex hermitian\n2 2 2\n1 1 1 0\n2 1 3 4\n": "2×2 complex [1 0 3 -4 3 4 0 0]",
	listed + "complex skew-symmetric\n2 2 1\n2 1 3 4\n":     "2×2 complex [0 0 -3 -4 3 4 0 0]",
}

var damagedComplex = map[string]string{
	banner + "complex skew-symmetric\n2 2\n0 0\n3 4\n1 0\n":       "entry (2, 2) is not zero",
	banner + "complex skew-symmetric\n2 2\n0 0\n3 4\n":            "goes on after",
	banner + "complex general\n2 1\n1 2\n3\n":                     "promises 2 entries, and it holds 1",
	banner + "complex general\n1 1\n1 2\n3 4\n":                   "goes on after the 1 entries",
	banner + "complex hermitian\n1 1\n1 2\n":                      "entry (1, 1) is not real",
	listed + "complex hermitian\n1 1 1\n1 1 1 2\n":                "entry (1, 1) is not real",
	listed + "complex general\n1 1 1\n1 1 1\n":                    "a row, a column and 2 numbers",
	listed + "complex general\n1 1 2\n1 1 1e308 0\n1 1 1e308 0\n": "add up to +Inf",
	listed + "complex general\n99999 99999 0\n":                   "above the limit",
	listed + "real general\n1 1 1\n1 1 1\n":                       "save a dense real matrix",
}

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
