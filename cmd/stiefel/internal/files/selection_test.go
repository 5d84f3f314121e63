package files_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

func timed(gaps bool) format.Options {
	return format.Options{Selection: format.Selection{Times: "1", Size: 2, Stamps: true, Gaps: gaps}}
}

func readOne(t *testing.T, content string, opts format.Options) format.Reading {
	t.Helper()
	readings, err := files.Read(strings.NewReader(content), opts)
	if err != nil || len(readings) != 1 {
		t.Fatalf("%q gives %s, %v", content, formattest.Show(readings), err)
	}
	return readings[0]
}

func TestStampsAreWrittenBackTheSame(t *testing.T) {
	const nanos = "[1403636580838555649 1403636580838555651]"
	integers := strings.Replace(formattest.Written(t, format.NewArray(1, 2, 3), ".npy"), "<f8", "<i8", 1)
	entries, _ := binary.Append(nil, binary.LittleEndian, []int64{1403636580838555649, -1, 0, 1403636580838555651, 0, 1})
	for content, want := range map[string]string{
		"#t,x,y\n1403636580838555649,-1,0\n1403636580838555651,0,1\n":                                  nanos,
		"[[1403636580838555649, -1, 0], [1403636580838555651, 0, 1]]":                                  nanos,
		`{"t":{"0":1403636580838555649,"1":1403636580838555651},"x":{"0":-1,"1":0},"y":{"0":0,"1":1}}`: nanos,
		integers[:len(integers)-len(entries)] + string(entries):                                        nanos,
		"1305031102,175300;-1;0\n1305031102,2;0;1\n":                                                   "[1305031102.175300 1305031102.2]",
		"time,x,y\n2024-02-28 23:59:59Z,-1,0\n2024-02-29 01:00:03.50+01:00,0,1\n":                      "[2024-02-28 23:59:59Z 2024-02-29 01:00:03.50+01:00]",
		`[["2024-02-28", -1, 0], ["2024-02-29", 0, 1]]`:                                                "[2024-02-28 2024-02-29]",
	} {
		r := readOne(t, content, timed(false))
		table := format.Array{Count: 1, Rows: 2, Cols: 3, Data: []float64{0, -1, 0, 0, 0, 1}, Timed: true, TimeColumn: r.Stamps}
		for _, extension := range []string{".csv", ".tsv", ".txt", ".json"} {
			again := readOne(t, formattest.Written(t, table, extension), timed(false))
			for _, got := range []format.Reading{r, again} {
				if fmt.Sprint(got.Stamps) != want || !slices.Equal(got.Data, []float64{-1, 0, 0, 1}) || got.Times[1] != got.Stamps[1].Float() {
					t.Errorf("%q through %s gives %v at %v, want the times %s", content, extension, got.Data, got.Stamps, want)
				}
			}
		}
	}
}

func TestStampsThatCannotBeCompared(t *testing.T) {
	for content, want := range map[string]string{
		"2024-01-01,1,0\n17,0,1\n":                       "line 2: of the times 2024-01-01 and 17, only one is a date",
		"2024-01-01T10:00Z,1,0\n2024-01-01T11:00,0,1\n":  "only one has a time zone",
		"2024-01-01T10:00Z,1,0\n2024-13-01T11:00Z,0,1\n": "line 2: cell 1 is \"2024-13-01T11:00Z\", which is not a finite number, nor a date",
	} {
		formattest.WantError(t, content, timed(false), want)
	}
}

func TestGaps(t *testing.T) {
	for content, place := range map[string]string{
		"t,x,y\n1,1,0\n\n2,NaN,NaN\n3,0,1\n": "line 4",
		"1\t1\t0\n2\t\t\n3\t0\t1\n":          "line 2",
		"[[1,1,0], [2,null,NaN], [3,0,1]]":   "row 2",
		"# name: T\n# type: matrix\n# rows: 3\n# columns: 3\n 1 1 0\n 2 NA Inf\n 3 0 1\n": "row 2",
	} {
		if r := readOne(t, content, timed(true)); fmt.Sprint(r.Data, r.Stamps) != "[1 0 NaN NaN 0 1] [1 2 3]" || r.Place(1) != place {
			t.Errorf("%q gives %v at %v, with the gap in %s", content, r.Data, r.Stamps, r.Place(1))
		}
		var gap format.GapError
		if _, err := files.Read(strings.NewReader(content), timed(false)); !errors.As(err, &gap) || gap.Row != 2 || gap.Column != 2 || !strings.Contains(err.Error(), place) {
			t.Errorf("%q gives %v, and %+v", content, err, gap)
		}
	}
	if r := readOne(t, "t,x,y\n1,,\n2,nan,nan\n3,,\n,0,1\n", timed(true)); fmt.Sprint(r.Data[5:], r.Times, r.Lines) != "[NaN 0 1] [1 2 3 NaN] [2 3 4 5]" {
		t.Errorf("a log that is mostly lost gives %+v", r)
	}
	formattest.WantError(t, "1,1,0\n2,0,lost\n3,0,1\n", timed(true), `line 2: cell 3 is "lost"`)
	formattest.WantError(t, "[[1], [null]]", timed(true), "row 2 has NaN")
}

func TestNamesAndUnreadColumns(t *testing.T) {
	for _, c := range []struct{ content, columns, want string }{
		{"id,x [m],y,note\na,1.5,2,ok\n", "y,x", "[y x] 2"},
		{"x,y\n1.5,2\n", "1-2", "[x y] 0"},
		{"id,x,y\na,1.5,2\nb,3,4\n", "", "[x y] 1"},
		{"[[1.5, 2, 3]]", "2", "[] 2"},
	} {
		var opts format.Options
		if c.columns != "" {
			opts.Selection.Columns = strings.Split(c.columns, ",")
		}
		if r := readOne(t, c.content, opts); fmt.Sprint(r.Names, r.Unread) != c.want {
			t.Errorf("%q gives %v and %d, want %s", c.content, r.Names, r.Unread, c.want)
		}
	}
}

func TestVariables(t *testing.T) {
	path := filepath.Join(t.TempDir(), "old")
	if names, err := files.Variables(path); names != nil || err != nil {
		t.Errorf("no file gives %v, %v", names, err)
	}
	mat := formattest.Written(t, formattest.List(), ".mat")
	two := mat + strings.Replace(mat[128:], "result", "second", 1)
	for content, want := range map[string]string{
		"": "[] <nil>", "1,2\n": "[] <nil>", two: "[result second] <nil>", gzipped(two): "[result second] <nil>",
		formattest.Written(t, formattest.List(), ".npz"): "[result] <nil>",
		"# name: x\n# type: scalar\n1\n":                 "[x] <nil>",
		mat[:len(mat)-1]:                                 "cut off",
		"\x89HDF\r\n":                                    "cannot be listed",
	} {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(files.Variables(path)); !strings.Contains(got, want) {
			t.Errorf("%.20q gives %s, want %s", content, got, want)
		}
	}
}

func TestAppendedVariableReplacesTheEarlier(t *testing.T) {
	first := formattest.Written(t, format.NewArray(1, 3, 1), ".mat")
	content := first + formattest.Written(t, formattest.List(), ".mat")[128:]
	formattest.WantReadings(t, content, format.Options{}, listShown)
	formattest.WantReadings(t, content, format.Options{Variable: format.Written}, listShown)
}
