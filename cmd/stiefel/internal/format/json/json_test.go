package json_test

import (
	"bytes"
	"encoding/binary"
	stdjson "encoding/json"
	"maps"
	"reflect"
	"testing"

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
}

func TestDamagedFiles(t *testing.T) {
	for content, want := range damaged {
		formattest.WantError(t, content, format.Options{}, want)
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
	})
	if err != nil {
		t.Fatal(err)
	}
	var got any
	want := map[string]any{"frame": []any{[]any{0.6}, []any{1e-21}}, "x": 1e-7, "n": 3.0, "s": "path", "ok": true}
	if err := stdjson.Unmarshal(b.Bytes(), &got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %s, %v", &b, err)
	}
	formattest.WantReadings(t, b.String(), format.Options{}, "2×1 [0.6 1e-21]")
}

func FuzzJSON(f *testing.F) { formattest.Fuzz(f, "", maps.Keys(sound), maps.Keys(damaged)) }
