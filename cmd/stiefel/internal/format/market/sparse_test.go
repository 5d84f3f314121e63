package market_test

import (
	"maps"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

const listed = "%%MatrixMarket matrix coordinate "

var soundSparse = map[string]string{
	listed + "real general\n%\n2 3 3\n1 3 1.5\n\n2 1 -2 % x\n2 2 0\n": "2×3 sparse [{0 2 1.5} {1 0 -2}]",
	listed + "integer symmetric\n2 2 2\n1 1 4\n2 1 1\n":               "2×2 sparse [{0 0 4} {1 0 1} {0 1 1}]",
	listed + "real symmetric\n2 2 1\n1 2 1\n":                         "2×2 sparse [{0 1 1} {1 0 1}]",
	listed + "real skew-symmetric\n2 2 1\n2 1 1\n":                    "2×2 sparse [{1 0 1} {0 1 -1}]",
	listed + "real general\n1000000 1000000 0\n":                      "1000000×1000000 sparse []",
	banner + "real general\n2 1\n1\n2\n":                              "2×1 [1 2]",
}

var damagedSparse = map[string]string{
	listed + "real general\n2 2\n":                   "rows, columns and entries",
	listed + "real general\n0 2 0\n":                 "empty",
	listed + "real general\n9999999999 2 0\n":        "above the limit",
	listed + "real general\n2 2 999999999\n1 1 1\n":  "cut off",
	listed + "real general\n2 2 1\n1 1 1\n2 2 1\n":   "line 4: the file goes on",
	listed + "real general\n2 2 1\n0 1 1\n":          "entry (0, 1) is outside",
	listed + "real general\n2 2 1\n1 3 1\n":          "entry (1, 3) is outside",
	listed + "real general\n2 2 1\n1 1 nan\n":        `the entry is "nan"`,
	listed + "real general\n2 2 1\n1 1 1 1 1\n":      "is not a row, a column",
	listed + "real symmetric\n2 2 2\n2 1 1\n1 2 1\n": "both sides of the diagonal",
	listed + "real skew-symmetric\n2 2 1\n1 1 1\n":   "not skew-symmetric",
	listed + "complex general\n":                     "the sparse matrix is complex",
	listed + "pattern general\n":                     "matrix coordinate real",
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
