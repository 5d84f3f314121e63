package octave_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

const (
	created = "# Created by Octave 8.4.0\n"
	named   = "# name: U\n# type: "
	u       = named + "matrix\n# rows: 3\n# columns: 2\n 0 1\n 1 0\n 0 0\n\n\n"
	v       = "# name: V\n# type: global float matrix\n# rows: 2\n# columns: 1\n 0.6\n 0.8\n\n\n"
	n       = "# name: n\n# type: scalar\n5\n\n\n"
	note    = "# name: note\n# type: string\n# elements: 1\n# length: 4\n1 2 \n\n\n"
	cell    = "# name: c\n# type: cell\n# rows: 1\n# columns: 2\n" + v + record
	record  = "# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 2\n" + v + n
)

var sound = map[string]string{
	created + u:                       "3×2 [0 1 1 0 0 0]",
	created + n + note + cell + u + n: "3×2 [0 1 1 0 0 0]",
	note + n:                          "1×1 [5]",
	named + "int8 matrix\n# ndims: 2\n 2 2\n 1\n 2\n 3\n 4\n":              "2×2 [1 3 2 4]",
	named + "matrix\n# ndims: 3\n 2 2 2\n 1\n 2\n 3\n 4\n 5\n 6\n 7\n 8\n": "2 of 2×2 [1 3 2 4 5 7 6 8]",
	"% name: U\r\n% type: matrix\r\n% rows: 1\r\n% columns: 2\r\n 1 2\r\n": "1×2 [1 2]",
	"# name: my frame\n# type: matrix\n0.6,0\n0.8,0\n":                     "2×2 [0.6 0 0.8 0]",
}

func TestSoundFiles(t *testing.T) {
	for content, want := range sound {
		formattest.WantReadings(t, content, format.Options{}, want)
	}
	formattest.WantReadings(t, u+record+v, format.Options{Variable: "V"}, "2×1 [0.6 0.8]")
	formattest.WantReadings(t, u+n, format.Options{Variable: "n"}, "1×1 [5]")
}

var refused = map[string]string{
	u + n + v:   `holds 2 matrices: "U" (3 × 2), "V" (2 × 1); pick one as FILE:NAME`,
	record:      `variable "s" is of the type "scalar struct"`,
	note + cell: `variable "c" is of the type "cell"`,
	record + n:  "holds no matrix",

	named + "matrix\n" + strings.Repeat("# rows: 1\n", 65): "more than 64 sizes",

	named + "diagonal matrix\n# rows: 3\n# columns: 2\n1\n1\n":                 "is a diagonal matrix; save full(U)",
	named + "sparse matrix\n# nnz: 2\n# rows: 3\n# columns: 2\n1 1 1\n2 2 1\n": "is a sparse matrix",
	named + "permutation matrix\n# size: 2\n# orient: c\n2\n1\n":               "is a permutation matrix",
	named + "double_range\n# base, limit, increment\n0 1 0.25\n":               "is a range",
	named + "complex matrix\n# rows: 2\n# columns: 1\n (1,0)\n":                "promises 2 entries, and it holds 1",
	named + "complex matrix\n# rows: 1\n# columns: 1\n (1,NaN)\n":              `the entry is "(1,NaN)"`,
	named + "complex matrix\n# rows: 1\n# columns: 1\n (1,2,3)\n":              `the entry is "(1,2,3)"`,
	named + "matrix\n# rows: 1\n# columns: 1\n (1,2)\n":                        `the entry is "(1,2)"`,
	named + "complex diagonal matrix\n# rows: 1\n# columns: 1\n(1,2)\n":        "is a diagonal matrix",
	named + "matrix\n# ndims: 4\n 1 1 1 2\n 1\n 2\n":                           "4 axes",
	named + "matrix\n# ndims: 3\n 1 1\n":                                       "line 4: the line should have the 3 sizes",
	named + "matrix\n# rows: 3\n# columns: 1\n 1\n 0\n":                        "promises 3 entries, and it holds 2",
	named + "matrix\n# rows: 1\n# columns: 1\n 1\n 0\n":                        "line 6: it goes on",
	named + "matrix\n# rows: 2\n# columns: 2\n 1 0 0\n 1\n":                    "line 5: the row has 3 cells",
	named + "matrix\n# rows: 1\n# columns: 1\n NA\n":                           `line 5: the entry is "NA"`,
	named + "matrix\n# rows: 1\n# columns: x\n":                                `"x" is not a size`,
	named + "matrix\n# rows: 0\n# columns: 0\n":                                "the matrix is empty",
	named + "matrix\n# rows: 99999\n# columns: 99999\n":                        "above the limit",
}

func TestRefusedFiles(t *testing.T) {
	for content, want := range refused {
		formattest.WantError(t, content, format.Options{}, want)
	}
	formattest.WantError(t, u+record, format.Options{Variable: "V"}, `no variable "V"; it holds "U" (3 × 2), "s"`)
}

func TestNestedVariablesAreNotTheUsers(t *testing.T) {
	const (
		closure = "# name: f\n# type: function handle\n@<anonymous>\n@(x) V * x + n\n# length: 2\n" + v + n
		scoped  = "# name: g\n# type: function handle\n# subtype: scopedfunction\nhelp\n# rows: 1\n# columns: 1\n" + note
		plain   = "# name: h\n# type: function handle\n# subtype: simple\nsin\n\n\n"
		index   = "# name: k\n# type: lazy_index\n# name: index_value\n# type: matrix\n# rows: 1\n# columns: 2\n 3 4\n\n\n"
	)
	formattest.WantReadings(t, closure+scoped+plain+u, format.Options{}, "3×2 [0 1 1 0 0 0]")
	formattest.WantError(t, closure, format.Options{}, `variable "f" is of the type "function handle"`)
	formattest.WantError(t, closure+scoped, format.Options{Variable: "V"}, `no variable "V"`)
	formattest.WantError(t, closure+scoped, format.Options{Variable: "note"}, `no variable "note"`)
	formattest.WantReadings(t, index+u, format.Options{Variable: "k"}, "1×2 [3 4]")
	formattest.WantError(t, index+u, format.Options{Variable: "index_value"}, `it holds "k" (1 × 2), "U"`)
}

func TestTheLastOfOneNameCounts(t *testing.T) {
	again := strings.Replace(v, "V", "U", 1)
	formattest.WantReadings(t, u+again, format.Options{}, "2×1 [0.6 0.8]")
	formattest.WantReadings(t, u+v+again, format.Options{Variable: "U"}, "2×1 [0.6 0.8]")
	formattest.WantError(t, u+v+named+"scalar\n5\n", format.Options{}, `variable "V": the file saves a name twice`)
}

func TestNaNInAColumnThatIsNotRead(t *testing.T) {
	const table = named + "matrix\n# rows: 2\n# columns: 2\n NaN 0.6\n -Inf 0.8\n"
	formattest.WantReadings(t, table, format.Options{Selection: format.Selection{Columns: []string{"2"}}}, "2×1 [0.6 0.8]")
	formattest.WantError(t, table, format.Options{Selection: format.Selection{Columns: []string{"1"}}}, "row 1 has NaN in column 1")
}

func FuzzOctave(f *testing.F) { formattest.Fuzz(f, created, maps.Keys(sound), maps.Keys(refused)) }
