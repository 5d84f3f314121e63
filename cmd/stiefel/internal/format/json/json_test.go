package json_test

import (
	"bytes"
	"encoding/binary"
	stdjson "encoding/json"
	"maps"
	"reflect"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/json"
)

// sound maps files to their content.
var sound = map[string]string{
	"[[0,1],[1,0]]": "2×2 [0 1 1 0]",
	"\ufeff [\r\n 0.6,\r\n \"-8e-1\",\r\n]\r\n":                                "2×1 [0.6 -0.8]",
	"[[[1],[0]], [[0],[1]]]":                                                   "2 of 2×1 [1 0 0 1]",
	`{"distance": 2, "note": {"a\"]": [1, {}]}, "tangent": [[3]], "ok": true}`: "1×1 [3]",
	`{"columns":[0,1],"index":[0],"data":[[0.5,1]]}`:                           "1×2 [0.5 1]",
	`{"distance": 2, "method": "path"}`:                                        "1×1 [2]",
	formattest.Wide("\ufeff[[1], [2]]", 2, binary.LittleEndian):                "2×1 [1 2]",

	`{"0":{"0":0.6,"1":0.8,"2":0.0},"1":{"0":0.0,"1":0.0,"2":1.0}}`: "3×2 [0.6 0 0.8 0 0 1]",
	`{"frame":{"x":1,"y":2},"a \"b\"":{"x":3,"y":4}}`:               "2×2 [1 3 2 4]",
	`{"0":0.6,"1":0.8}`: "2×1 [0.6 0.8]",
	`{"meta":{"a":1,"b":[2]},"data":[[1],[2]],"more":{"c":3}}`: "2×1 [1 2]",

	`{"shape":[1,3],"data":[1,2,3]}`:               "1×3 [1 2 3]",
	`{"data":[1,2,3],"dim":[3],"rows":3,"cols":1}`: "3×1 [1 2 3]",
	`{"shape":[1,2],"dim":7,"data":[[1,2]]}`:       "1×2 [1 2]",
	`{"dims":["dim_0"],"data":[1,2]}`:              "2×1 [1 2]",
	`{"data":[1,2],"metric":"metres","beta":null}`: "2×1 [1 2]",
}

func TestSoundFiles(t *testing.T) {
	for content, want := range sound {
		formattest.WantReadings(t, content, format.Options{}, want)
	}
}

var damaged = map[string]string{
	"[[1, 0],\n [0]]":                "line 2: the array has 1 item, but the first has 2",
	"[[1, 0],\r\n [0, 1]":            "line 2: the file is cut off",
	"[[1, NaN]]":                     `"NaN", which is not a finite number`,
	"[[1, null]]":                    `"null"`,
	"[[1,, 0]]":                      `a number here, not ","`,
	"[[1 0]]":                        "a comma or ]",
	"[[1], 0]":                       "an array here",
	"[1, [0]]":                       "a number here",
	"[]":                             "the array is empty",
	"[[[[1]]]]":                      "more than 3 deep",
	"[1, 0]\n[0, 1]":                 "line 2: the file goes on",
	`{"x": [1]}`:                     "no member",
	`{"frame": [1], "tangent": [0]}`: "has both",

	`[{"a":1},{"a":2}]`:                       `orient="records"`,
	`{"a":{"0":1,"1":2},"b":{"1":3,"0":4}}`:   `column "b" does not have the rows of the first`,
	`{"a":{"0":1,"1":2},"b":{"0":3}}`:         `column "b" does not have the rows of the first`,
	`{"a":{"0":1,"1":null}}`:                  `the entry of column "a" in row "1" is "null"`,
	`{"a":{"0":1},"b":2}`:                     "no member",
	`{"a":{}}`:                                "no member",
	`{"0":1,"2":0}`:                           "no member",
	`{"shape":[3,2],"data":[0,0,1,0,0,1]}`:    `"shape" is "[3,2]", and flat data do not say whether rows or columns come first`,
	`{"data":[1,0,0,1],"dim":[2,2]}`:          `"dim" is "[2,2]", and flat data`,
	`{"data":[1,0,0,1],"size":"2x2"}`:         `"size" is`,
	`{"data":[1,0,0,1],"nrow":2,"ncol":2}`:    `"nrow" is "2", and flat data`,
	`{"data":[1,0,0,1],"shape":{"n":2}}`:      `"shape" is`,
	`{"shape":[3],"data":[1,0]}`:              `"shape" is "[3]", but the data are 2`,
	`{"size":[3,2],"data":[[1,0,0],[0,1,0]]}`: `"size" is "[3,2]", but the data are 2 × 3`,

	`{"tangent":[1],"metric":"round"}`:              `"metric" is "round"`,
	`{"tangent":[1],"metric":"beta"}`:               `there is no "beta"`,
	`{"tangent":[1],"beta":-1}`:                     `"beta" is "-1"`,
	`{"tangent":[1],"metric":"euclidean","beta":2}`: "disagree",
}

func TestDamagedFiles(t *testing.T) {
	for content, want := range damaged {
		formattest.WantError(t, content, format.Options{}, want)
	}
}

func TestRecordedMetric(t *testing.T) {
	for members, want := range map[string]format.Metric{
		`"distance": 1`:                 {},
		`"metric": "beta", "beta": 0.3`: {Beta: 0.3},
		`"beta": 1e-7`:                  {Beta: 1e-7},
		`"metric": "euclidean"`:         {Beta: 1},
		`"metric": "subspace"`:          {Subspace: true},
	} {
		readings, err := files.Read(strings.NewReader(`{"tangent": [1], `+members+"}"), format.Options{})
		if err != nil || readings[0].Metric != want {
			t.Errorf("%s: got %+v, %v", members, readings, err)
		}
	}
}

func TestWrittenForm(t *testing.T) {
	formattest.WantWritten(t, formattest.List(), ".json", "[\n  [\n    [0.6],\n    [0.8]\n  ],\n  [\n    [1],\n    [0]\n  ]\n]\n")
}

func TestWriteObject(t *testing.T) {
	var b bytes.Buffer
	err := json.WriteObject(&b, []json.Field{
		{Name: "frame", Value: format.Array{Count: 1, Rows: 2, Cols: 1, Data: []float64{0.6, 1e-21}}},
		{Name: "x", Value: 1e-7}, {Name: "n", Value: 3}, {Name: "s", Value: "path"}, {Name: "ok", Value: true},
		{Name: "v", Value: []float64{1, 0.5}},
	})
	if err != nil {
		t.Fatal(err)
	}
	var got any
	want := map[string]any{"frame": []any{[]any{0.6}, []any{1e-21}}, "x": 1e-7, "n": 3.0, "s": "path", "ok": true, "v": []any{1.0, 0.5}}
	if err := stdjson.Unmarshal(b.Bytes(), &got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %s, %v", &b, err)
	}
	formattest.WantReadings(t, b.String(), format.Options{}, "2×1 [0.6 1e-21]")
}

func FuzzJSON(f *testing.F) { formattest.Fuzz(f, "", maps.Keys(sound), maps.Keys(damaged)) }
