package market_test

import (
	"maps"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

const banner = "%%MatrixMarket matrix array "

// sound maps files to their content.
var sound = map[string]string{
	banner + "real general\n%\n\n3 2\n1\n2\n3\n% x\n4 5\n-6D0\n": "3×2 [1 4 2 5 3 -6]",
	banner + "INTEGER Symmetric\r\n2 2\r\n1\r\n2\r\n3\r\n":       "2×2 [1 2 2 3]",
	banner + "real skew-symmetric\n3 3\n1\n2\n3\n":               "3×3 [0 -1 -2 1 0 -3 2 3 0]",
	banner + "unsigned-integer general\n2 1\n1\n0\n":             "2×1 [1 0]",
	"%%MatrixMarket vector array real general\n3\n1\n2\n3\n":     "3×1 [1 2 3]",
	"%%MatrixMarket vector array double\n2 1\n1\n2\n":            "2×1 [1 2]",
}

func TestSoundFiles(t *testing.T) {
	for content, want := range sound {
		formattest.WantReadings(t, content, format.Options{}, want)
	}
}

var damaged = map[string]string{
	banner + "real general\n":                         "cut off before the size",
	banner + "real general\n2 1\n1\n":                 "line 3: the file is cut off",
	banner + "real general\n1 1\n1 2":                 "goes on after the 1 entries",
	banner + "real general\n1 1\nnan":                 `line 3: the entry is "nan"`,
	banner + "real general\n1 x\n":                    "not the numbers of rows and columns",
	banner + "real symmetric\n2 1\n":                  "cannot have the symmetry",
	banner + "pattern general\n":                      "save a dense real matrix",
	banner + "real general\n99999 99999":              "above the limit",
	banner + "real general\n2\n1\n0\n":                "not the numbers of rows and columns",
	"%%MatrixMarket vector coordinate real general\n": "save a dense real matrix",
}

func TestDamagedFiles(t *testing.T) {
	for content, want := range damaged {
		formattest.WantError(t, content, format.Options{}, want)
	}
}

func TestWrittenForm(t *testing.T) {
	formattest.WantWritten(t, formattest.List(), ".mtx", banner+"real general\n% list of 2 frames, one below the other\n4 1\n0.6\n0.8\n1\n0\n")
}

func FuzzMarket(f *testing.F) { formattest.Fuzz(f, banner, maps.Keys(sound), maps.Keys(damaged)) }
