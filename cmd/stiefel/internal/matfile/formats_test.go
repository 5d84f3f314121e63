package matfile

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
)

var formats = []Format{CSV, TSV, Spaces, NPY, JSON, Market}

func npy(version byte, descr, fortran, shape, data string) string {
	header := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': %s, }\n", descr, fortran, shape)
	length := binary.LittleEndian.AppendUint32(nil, uint32(len(header)))
	if version == 1 {
		length = length[:2]
	}
	return npyMagic + string([]byte{version, 0}) + string(length) + header + data
}

func packed(order binary.ByteOrder, values any) string {
	b, _ := binary.Append(nil, order, values)
	return string(b)
}

var (
	little, big = binary.LittleEndian, binary.BigEndian
	six         = []float64{1, 2, 3, 4, 5, -6}
)

const banner = "%%MatrixMarket matrix array "

// structured maps files in the formats that declare their shape to their content.
var structured = map[string]string{
	npy(1, "'<f8'", "False", "(3, 2)", packed(little, six)):                  "3×2 [1 2 3 4 5 -6]",
	npy(2, "'>f8'", "True", "(3L, 2L)", packed(big, six)):                    "3×2 [1 4 2 5 3 -6]",
	npy(3, "'<f4'", "False", "(2,)", packed(little, []float32{0.5, -1})):     "2×1 [0.5 -1]",
	npy(1, "'>f4'", "False", "()", packed(big, float32(0.25))):               "1×1 [0.25]",
	npy(1, "'<i2'", "False", "(2,)", packed(little, []int16{-1, 300})):       "2×1 [-1 300]",
	npy(1, "'|u1'", "False", "(2,)", "\xff\x01"):                             "2×1 [255 1]",
	npy(1, "'<f8'", "False", "(2, 3, 1)", packed(little, six)):               "2 of 3×1 [1 2 3 4 5 -6]",
	npy(1, "'|i1'", "True", "(2, 2, 2)", "\x00\x04\x02\x06\x01\x05\x03\x07"): "2 of 2×2 [0 1 2 3 4 5 6 7]",
	"[[0,1],[1,0]]": "2×2 [0 1 1 0]",
	"\ufeff [\r\n 0.6,\r\n \"-8e-1\",\r\n]\r\n":                                "2×1 [0.6 -0.8]",
	"[[[1],[0]], [[0],[1]]]":                                                   "2 of 2×1 [1 0 0 1]",
	`{"distance": 2, "note": {"a\"]": [1, {}]}, "tangent": [[3]], "ok": true}`: "1×1 [3]",
	`{"columns":[0,1],"index":[0],"data":[[0.5,1]]}`:                           "1×2 [0.5 1]",
	`{"distance": 2, "method": "path"}`:                                        "1×1 [2]",
	wide("\ufeff[[1], [2]]", 2, little):                                        "2×1 [1 2]",
	banner + "real general\n%\n\n3 2\n1\n2\n3\n% x\n4 5\n-6D0\n":               "3×2 [1 4 2 5 3 -6]",
	banner + "INTEGER Symmetric\r\n2 2\r\n1\r\n2\r\n3\r\n":                     "2×2 [1 2 2 3]",
	banner + "real skew-symmetric\n3 3\n1\n2\n3\n":                             "3×3 [0 -1 -2 1 0 -3 2 3 0]",
}

func TestStructuredFormats(t *testing.T) {
	for content, want := range structured {
		wantReadings(t, content, Options{}, want)
	}
}

var damagedStructured = map[string]string{
	npyMagic:                              "cut off within its .npy header",
	npyMagic + "\x02\x00\xff\xff\xff\xff": "claims a length",
	npy(4, "'<f8'", "False", "(1,)", ""):  "version 4",

	npy(1, "'<f8'", "False", "(4, 2)", packed(little, six)):                  "promises 8 entries, and it holds 6",
	npy(1, "'<f8'", "False", "(2, 2)", packed(little, six)):                  "goes on after its array",
	npy(1, "'<f8'", "False", "(99999999999999999999, 2)", ""):                "above the limit of 268435456",
	npy(1, "'<f8'", "False", "(65536, 65536, 65536)", ""):                    "above the limit",
	npy(1, "'<f8'", "False", "(0, 2)", ""):                                   "the matrix is empty",
	npy(1, "'<f8'", "False", "(-1, 2)", ""):                                  "header is damaged",
	npy(1, "'<f8'", "0", "(1, 2)", ""):                                       "header is damaged",
	npy(1, "'<f8'", "False", "(1, 1, 1, 1)", ""):                             "4 axes",
	npy(1, "'<c16'", "False", "(1,)", ""):                                    `the type "<c16"`,
	npy(1, "[('x', '<f8')]", "False", "(1,)", ""):                            "records",
	npy(1, "'>f8'", "True", "(2, 1)", packed(big, []float64{1, math.NaN()})): "entry [1, 0] is NaN",

	"[[1, 0],\n [0]]":                    "line 2: the array has 1 item, but the first has 2",
	"[[1, 0],\r\n [0, 1]":                "line 2: the file is cut off",
	"[[1, NaN]]":                         `"NaN", which is not a finite number`,
	"[[1, null]]":                        `"null"`,
	"[[1,, 0]]":                          `a number here, not ","`,
	"[[1 0]]":                            "a comma or ]",
	"[[1], 0]":                           "an array here",
	"[1, [0]]":                           "a number here",
	"[]":                                 "the array is empty",
	"[[[[1]]]]":                          "more than 3 deep",
	"[1, 0]\n[0, 1]":                     "line 2: the file goes on",
	`{"x": [1]}`:                         "no member",
	`{"frame": [1], "tangent": [0]}`:     "has both",
	banner + "real general\n":            "cut off before the size",
	banner + "real general\n2 1\n1\n":    "line 3: the file is cut off",
	banner + "real general\n1 1\n1 2":    "goes on after the 1 entries",
	banner + "real general\n1 1\nnan":    `line 3: the entry is "nan"`,
	banner + "real general\n1 x\n":       "not the numbers of rows and columns",
	banner + "real symmetric\n2 1\n":     "cannot have the symmetry",
	banner + "complex general\n":         "save a dense real matrix",
	banner + "real general\n99999 99999": "above the limit",
}

func TestDamagedStructuredFormats(t *testing.T) {
	for content, want := range damagedStructured {
		wantError(t, content, Options{}, want)
	}
}

// roundTrip checks that a reads back as itself alone, in every format.
func roundTrip(t *testing.T, a Array) {
	t.Helper()
	sameBits := func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) }
	for _, format := range formats {
		var b bytes.Buffer
		if err := Write(&b, a, format); err != nil {
			t.Fatal(err)
		}
		got, err := Read(bytes.NewReader(b.Bytes()), Options{})
		if err != nil || show(got) != show([]Reading{{Array: a}}) || !slices.EqualFunc(got[0].Data, a.Data, sameBits) {
			t.Fatalf("%s: wrote %+v as %q, and read %s, %v", format, a, b.String(), show(got), err)
		}
	}
}

func TestWrittenFilesReadBack(t *testing.T) {
	rng := mattest.Rand(1)
	values := []float64{0, 1, 2, 3, -1, math.Copysign(0, -1), 250, 1e-17, 0.5, 1e21, math.Pi, 5e-324, -math.MaxFloat64}
	for range 300 {
		a := NewArray(1+rng.IntN(5)/4, 1+rng.IntN(3), 1+rng.IntN(3))
		a.List = a.List || rng.IntN(8) == 0
		variety := 2 + rng.IntN(len(values)-1)
		for i := range a.Data {
			a.Data[i] = values[rng.IntN(variety)]
		}
		roundTrip(t, a)
	}
}

func TestWrittenForms(t *testing.T) {
	list := Array{2, 2, 1, []float64{0.6, 0.8, 1, 0}, true}
	for _, c := range []struct {
		a      Array
		format Format
		want   string
	}{
		{Array{1, 2, 2, []float64{1, 0, 0, 1}, false}, CSV, "1,0\n0,1\n"},
		{Array{1, 2, 2, []float64{0, 1, 1, 0}, false}, TSV, "0.0\t1\n1\t0\n"},
		{Array{1, 2, 2, []float64{0, 0.1, 0.1, 0}, false}, Spaces, "0 0.1\n0.1 0\n"},
		{list, CSV, "# frame 1 of 2\n0.6\n0.8\n# frame 2 of 2\n1\n0\n"},
		{list, Market, banner + "real general\n% list of 2 frames, one below the other\n4 1\n0.6\n0.8\n1\n0\n"},
		{list, JSON, "[\n  [\n    [0.6],\n    [0.8]\n  ],\n  [\n    [1],\n    [0]\n  ]\n]\n"},
		{list, NPY, npyMagic + "\x01\x00v\x00" +
			fmt.Sprintf("%-117s\n", "{'descr': '<f8', 'fortran_order': False, 'shape': (2, 2, 1), }") + packed(little, list.Data)},
	} {
		var b bytes.Buffer
		if err := Write(&b, c.a, c.format); err != nil || b.String() != c.want {
			t.Errorf("%s: got %q, %v; want %q", c.format, b.String(), err, c.want)
		}
	}
}

func TestWriteObject(t *testing.T) {
	var b bytes.Buffer
	err := WriteObject(&b, []Field{{"frame", Array{1, 2, 1, []float64{0.6, 1e-21}, false}}, {"x", 1e-7}, {"n", 3}, {"s", "path"}, {"ok", true}})
	if err != nil {
		t.Fatal(err)
	}
	var got any
	want := map[string]any{"frame": []any{[]any{0.6}, []any{1e-21}}, "x": 1e-7, "n": 3.0, "s": "path", "ok": true}
	if err := json.Unmarshal(b.Bytes(), &got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %s, %v", &b, err)
	}
	wantReadings(t, b.String(), Options{}, "2×1 [0.6 1e-21]")
}
