package printed_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

// refused maps prints to what they are called.
var refused = map[string]string{
	"1.0e-03 *\n\n0\n0\n0.5000\n":                             `line 1: "1.0e-03 *" is the scale factor`,
	"D =\n\n   1.0e+03 *\n\n 1.5 2.5\n 3.5 4.5\n":             "line 3: \"1.0e+03 *\" is the scale factor",
	"D = 1.0000e-03  *\n 1.5\n 2.5\n":                         "scale factor",
	"  1000  *\n 1.5 2.5\n 3.5 4.5\n":                         "scale factor",
	"U =\n  Columns 1 through 2\n 1 0\n 0 1\n  Column 3\n0\n": "block of columns",
	" Columns 7 and 8:\n\n 1 0\n 0 1\n":                       "block of columns",
	"   (1,1)   0.6\n   (3,1)   0.8\n":                        "sparse matrix",
	"> x\n[1] 0.5 0.5\n[3] 0.5 0.5\n":                         "as R prints it",

	"U(:,:,1) =\n 0.6\n 0.8\nU(:,:,2) =\n 1\n 0\n":      "MATLAB or Octave print in several parts",
	"[[ 0.6  0. ]\n [-0.8  1. ]]\n":                     "a NumPy print",
	"[[0.6]\n [0.8]]\n":                                 "a NumPy print",
	"[6.e-01 8.e-01]\n":                                 "a NumPy print",
	">>> u\narray([[ 0.6,  0. ],\n    [-0.8,  1. ]])":   "a NumPy print",
	"tensor([[0.6000],\n        [0.8000]])":             "a NumPy print",
	"[1] 0.6 0.8\n":                                     "an R print",
	"     [,1]\n[1,] 1\n[2,] 0\n     [,2]\n[1,] 0\n":    "an R print",
	"[0.6 0.0; -0.8 1.0]\n":                             "a Julia print",
	"9×2 Matrix{Float64}:\n 0.6 0.0\n ⋮\n 0.0 1.0\n":    "a Julia print",
	"2×2 Diagonal{Float64}:\n 1.0  ⋅\n  ⋅  1.0\n":       "a Julia print",
	"   0\n0 0.6\n.. ...\n99 0\n[100 rows x 1 columns]": "a pandas print",
	"0.6 ... 0.1\n0.8 ... 0.2\n":                        "leaves entries out",
}

func TestPrintsAreNamedUnderAnyLabels(t *testing.T) {
	for content, want := range refused {
		for _, labels := range []format.Labels{"", format.NoLabels, format.Header, format.Index, format.Both} {
			formattest.WantError(t, content, format.Options{Labels: labels}, want)
		}
	}
}

func TestPaddingHidesNoScaleFactor(t *testing.T) {
	for _, line := range []string{strings.Repeat(" ", 1000) + "1.0e-03 *", "1.0e-03 *" + strings.Repeat(",", 1000)} {
		formattest.WantError(t, line+"\n0.6\n0.8\n", format.Options{Labels: format.Header}, "scale factor")
	}
}

func TestPrintsThatAreTablesAreRead(t *testing.T) {
	for _, content := range []string{
		"U =\n\n    0.6000\n    0.8000\n", "U(:,:,2) =\n 0.6\n 0.8\n", "Column 1\n0.6\n0.8\n",
		"2-element Vector{Float64}:\n 0.6\n 0.8\n", "name x\n[1] 0.6\n[2] 0.8\n",
	} {
		formattest.WantReadings(t, content, format.Options{}, "2×1 [0.6 0.8]")
	}
}

func TestOtherFaultsAreNotCalledPrints(t *testing.T) {
	for _, content := range []string{"[[1, 0],\n [0]]", "[[1],\n [0]", "1,0\n0\n0,1\n"} {
		if _, err := files.Read(strings.NewReader(content), format.Options{}); err == nil || strings.Contains(err.Error(), "print") {
			t.Errorf("%q: got %v", content, err)
		}
	}
}

func FuzzPrints(f *testing.F) { formattest.Fuzz(f, "", maps.Keys(refused)) }
