package json_test

import (
	stdjson "encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/json"
)

var column = format.Array{Count: 1, Rows: 2, Cols: 2, Complex: true, Data: []float64{1, 2, 3, -4}}

// complexForms all mean column.
var complexForms = []string{
	`{"real": [[1], [3]], "imag": [[2], [-4]]}`,
	`{"imag": [2, -4], "shape": [2, 1], "real": [1, 3]}`,
	`{"frame": {"real": [1, 3], "imag": [2, -4]}, "distance": 1}`,
	`{"distance": 1, "tangent": {"real": [1, 3], "imag": [2, -4]}, "beta": 1}`,
}

func readColumn(t *testing.T, content string) format.Reading {
	t.Helper()
	got, err := files.Read(strings.NewReader(content), format.Options{})
	if err != nil || !got[0].Complex || got[0].Rows != 2 || got[0].Cols != 2 || !slices.Equal(got[0].Data, column.Data) {
		t.Fatalf("%s: got %+v, %v", content, got, err)
	}
	return got[0]
}

func TestComplexForms(t *testing.T) {
	for _, content := range complexForms {
		readColumn(t, content)
	}
	formattest.WantReadings(t, `{"real":{"0":1,"1":3},"imag":{"0":2,"1":4}}`, format.Options{}, "2×2 [1 2 3 4]")
	formattest.WantReadings(t, `{"data":{"real":1,"imag":2}}`, format.Options{}, "2×1 [1 2]")
	formattest.WantReadings(t, `{"real":[5],"data":[1,2]}`, format.Options{}, "2×1 [1 2]")
}

var damagedComplex = map[string]string{
	`{"real": [1]}`:                                      `both "real" and "imag"`,
	`{"frame": {"real": [1], "imag": 0}}`:                `both "real" and "imag"`,
	`{"real": [[1, 2]], "imag": [[1], [2]]}`:             `"real" is 1 × 2, but "imag" is 2 × 1`,
	`{"real": [1], "real": [1], "imag": [1]}`:            `"real" twice`,
	`{"real": [1], "imag": [null]}`:                      `"null"`,
	`{"frame": {"real": [1], "imag": [0]}, "data": [1]}`: "has both",
	`{"distance": 1, "tangent": {"re": [1], "im": [0]}}`: `without the arrays "real" and "imag"`,
}

func TestDamagedComplexFiles(t *testing.T) {
	for content, want := range damagedComplex {
		formattest.WantError(t, content, format.Options{}, want)
	}
	formattest.WantError(t, `{"real": [1], "imag": [null]}`, format.Options{Selection: format.Selection{Size: 4}}, "not a finite number")
}

func TestComplexMemberIsWrittenAndReadBack(t *testing.T) {
	var b strings.Builder
	err := json.WriteObject(&b, []json.Field{{Name: "tangent", Value: column}, {Name: "beta", Value: 0.3}})
	if err != nil || !stdjson.Valid([]byte(b.String())) || readColumn(t, b.String()).Metric.Beta != 0.3 {
		t.Errorf("got %s, %v", &b, err)
	}
	vector := column
	vector.Vector = true
	formattest.WantWritten(t, vector, ".json", "{\n  \"real\": [1, 3],\n  \"imag\": [2, -4]\n}\n")
}

func FuzzComplexJSON(f *testing.F) {
	formattest.Fuzz(f, "", slices.Values(complexForms), maps.Keys(damagedComplex))
}
