package octave_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

const (
	sparseHead   = named + "sparse matrix\n# nnz: 2\n# rows: 2\n# columns: 2\n"
	diagonalHead = named + "diagonal matrix\n# rows: 2\n# columns: 2\n"
)

var (
	sparseFiles   = []string{n + sparseHead + "1 1 0.5\n2 2 3\n\n\n" + note, diagonalHead + "0.5\n3\n"}
	damagedSparse = map[string]string{
		sparseHead + "1 1 1\n":               "promises 2 entries, and it holds 1",
		sparseHead + "1 1 1\n3 1 1\n":        "line 7: \"3 1 1\" does not start with a row and a column",
		sparseHead + "1 1 NaN\n":             `the entry is "NaN"`,
		sparseHead + "1 1 1\n2 1 1\n2 2 1\n": "it goes on",
		diagonalHead + "1\n2\n3\n":           "it goes on",

		named + "sparse complex matrix\n# nnz: 1\n# rows: 1\n# columns: 1\n1 1 (1,2)\n": "is a sparse matrix",
	}
)

func TestSparseFiles(t *testing.T) {
	opts := format.Options{Sparse: true}
	want := &format.Sparse{Rows: 2, Cols: 2, Entries: []format.Entry{{Value: 0.5}, {Row: 1, Col: 1, Value: 3}}}
	for _, content := range sparseFiles {
		if got, err := files.Read(strings.NewReader(content), opts); err != nil || !reflect.DeepEqual(got[0].Sparse, want) {
			t.Errorf("%q: got %+v, %v", content, got, err)
		}
	}
	for content, want := range damagedSparse {
		formattest.WantError(t, content, opts, want)
	}
}

func FuzzSparseOctave(f *testing.F) {
	for _, content := range sparseFiles {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		got, err := files.Read(strings.NewReader(content), format.Options{Sparse: true})
		if err != nil || got[0].Sparse == nil {
			return
		}
		m := got[0].Sparse
		for _, e := range m.Entries {
			if min(e.Row, e.Col) < 0 || int(e.Row) >= m.Rows || int(e.Col) >= m.Cols || e.Value-e.Value != 0 {
				t.Fatalf("unsound entry %+v", e)
			}
		}
	})
}
