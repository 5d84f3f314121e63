package main

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

// track has turns about z by the given degrees, as: time, name, x, y, z, w.
func track(degrees ...float64) string {
	text := "# time name qx qy qz qw\n"
	for i, d := range degrees {
		sin, cos := math.Sincos(d * math.Pi / 360)
		text += fmt.Sprintf("170000000%d.25 pose%d 0 0 %v %v\n", i, i, sin, cos)
	}
	return text
}

const asTrack = " --columns qx-qw --quaternion xyzw"

func vector(values ...float64) matrix {
	return matrix{Rows: len(values), Cols: 1, Stride: 1, Data: values}
}

func radians(degrees ...float64) matrix { return mattest.Scale(math.Pi/180, vector(degrees...)) }

func TestRowsBecomeFrames(t *testing.T) {
	workspace(t, map[string]string{
		"rows": "0.6,0,0.8,0,0,1\n", "columns": "0.6,0.8,0,0,0,1\n", "vector": "0.6\n0\n0.8\n0\n0\n1\n",
		"indexed": ",0,1,2,3,4,5\n0,0.6,0,0.8,0,0,1\n", "named": "id,a,b,c,d,e,f,note\nx,0.6,0,0.8,0,0,1,\n",
		"wider": "0.6,0,5\n0.8,0,5\n0,1,5\n", "json": "[[7, 0.6, 0, 0.8, 0, 0, 1]]",
	})
	want := matrix{Rows: 3, Cols: 2, Stride: 2, Data: []float64{0.6, 0, 0.8, 0, 0, 1}}
	for _, args := range []string{
		"rows --shape 3x2", "columns --shape 3x2 --column-major", "columns --shape 2x3 --transpose", "vector --shape 3×2",
		"indexed --shape 3x2", "named --columns a-f --shape 3x2", "json --columns 2- --shape 3x2", "wider --columns 1-2",
	} {
		near(t, args, output(t, "mean "+args).At(0), want, 1e-15)
		if name, _, _ := strings.Cut(args, " "); name == "rows" || name == "columns" {
			near(t, args, output(t, "mean --same-layout "+args).At(0), file(t, name), 1e-15)
		}
	}
}

func TestOtherColumnsOfAnArrayMayBeNaN(t *testing.T) {
	workspace(t, nil)
	store(t, "gaps", matrix{Rows: 1, Cols: 3, Stride: 3, Data: []float64{0.6, 7, 0.8}})
	content, err := os.ReadFile("gaps")
	must(t, err)
	binary.LittleEndian.PutUint64(content[len(content)-16:], math.Float64bits(math.NaN()))
	save(t, "gaps", string(content))
	near(t, "frame", output(t, "mean gaps --columns 1,3 --shape 2x1").At(0), vector(0.6, 0.8), 1e-15)
	refuse(t, 1, map[string]string{
		"mean gaps --columns 1-2 --shape 2x1": "row 1 has NaN in column 2", "mean gaps --columns 1-4 --shape 2x2": "NaN", "mean gaps --shape 3x1": "NaN",
	})
}

func TestQuaternionsAreHamiltons(t *testing.T) {
	workspace(t, map[string]string{"track": track(30), "first": "0.6 0.8 0 0\n"})
	cos, sin := math.Sqrt(3)/2, 0.5
	near(t, "about z", output(t, "nearest track"+asTrack).At(0), matrix{Rows: 3, Cols: 3, Stride: 3, Data: []float64{cos, -sin, 0, sin, cos, 0, 0, 0, 1}}, 1e-15)
	near(t, "about x", output(t, "nearest first --quaternion wxyz").At(0), matrix{Rows: 3, Cols: 3, Stride: 3, Data: []float64{1, 0, 0, 0, -0.28, -0.96, 0, 0.96, -0.28}}, 1e-15)
}

func TestAHeaderThatContradictsTheOrderGetsANote(t *testing.T) {
	workspace(t, map[string]string{"q": "name,q_w [],q_x [],q_y [],q_z [],note\na,0.6,0.8,0,0,fine\n"})
	_, stderr := succeed(t, "mean q --quaternion xyzw")
	contains(t, stderr, "q is read in the order xyzw, but its header has wxyz")
	if _, stderr := succeed(t, "mean q --quaternion wxyz"); strings.Contains(stderr, "note") {
		t.Error(stderr)
	}
}

func dot(q, r []float64) float64 { return q[0]*r[0] + q[1]*r[1] + q[2]*r[2] + q[3]*r[3] }

func TestQuaternionsSurviveARoundTripWithoutJumps(t *testing.T) {
	random, q := rand.New(rand.NewPCG(1, 2)), mat.New[float64](300, 4)
	for i := range q.Rows {
		u := vector(random.NormFloat64(), random.NormFloat64(), random.NormFloat64(), random.NormFloat64())
		copy(q.Row(i), mattest.Scale(1/math.Sqrt(dot(u.Data, u.Data)), u).Data)
	}
	workspace(t, map[string]string{"q": csv(q, "%v")})
	for _, order := range []string{"xyzw", "wxyz"} {
		got := output(t, "nearest q --same-layout --quaternion "+order).At(0)
		for i := range q.Rows {
			same, before := got.Row(i), q.Row(0)
			if i > 0 {
				before = got.Row(i - 1)
			}
			if math.Abs(dot(same, q.Row(i))) < 1-1e-14 || dot(same, before) < 0 {
				t.Fatalf("%s: row %d is %v, from %v", order, i, got.Row(i), q.Row(i))
			}
		}
	}
}

func TestResamplingKeepsTheLayoutAndTheTimes(t *testing.T) {
	workspace(t, map[string]string{"track": track(0, 150, 300, 450)})
	const call = "interpolate track --times-column time --same-layout" + asTrack
	succeed(t, call+" --at 1700000000.25,1700000002,1700000003.25 -o out.txt")
	text, err := os.ReadFile("out.txt")
	must(t, err)
	contains(t, string(text), "1700000000.25 0 0 0 1\n", "\n1700000002 0 0 ", "\n1700000003.25 0 0 -0.7071")
	near(t, "turns", output(t, "distance out.txt --consecutive --columns 2-5 --quaternion xyzw").At(0), radians(360-262.5, 360-187.5), 1e-12)
	if a := output(t, "interpolate track --count 3 --same-layout"+asTrack); a.Rows != 3 || a.Cols != 4 {
		t.Errorf("without times the table is %d × %d", a.Rows, a.Cols)
	}
	near(t, "times", output(t, "nearest out.txt --times-column 1 --quaternion xyzw --same-layout").At(0), file(t, "out.txt"), 1e-15)
}

func TestSeries(t *testing.T) {
	workspace(t, map[string]string{"a": track(0, 80, 100), "b": track(10, 50, -60), "one": "1,0,0\n0,1,0\n0,0,1\n", "two": track(0, 1)})
	for args, want := range map[string]matrix{
		"--consecutive a": radians(80, 20), "--consecutive one two": radians(0, 1), "--paired a b": radians(10, 30, 160),
		"--paired one b": radians(10, 50, 60), "--paired b one": radians(10, 50, 60), "--paired a b --align signs": radians(10, 30, 20),
	} {
		o, _ := object[struct{ Distances []float64 }](t, "distance "+args+asTrack)
		near(t, args, vector(o.Distances...), want, 1e-14)
	}
	succeed(t, "distance --consecutive a -o d.npy"+asTrack)
	content, err := os.ReadFile("d.npy")
	must(t, err)
	contains(t, string(content), "'shape': (2,)")
	refuse(t, 1, map[string]string{"distance --paired a two" + asTrack: "a has 3 frames and two has 2"})
}

func TestSeriesAgreeWithTheTableForAnyWorkers(t *testing.T) {
	workspace(t, nil)
	succeed(t, "random 5 2 --count 9 --seed 1 -o list.npy")
	for _, flags := range []string{"", "--beta 1", "--metric subspace", "--align order", "--workers 1"} {
		table, series := output(t, "distance list.npy "+flags).At(0), output(t, "distance list.npy --consecutive "+flags).Data
		for k, d := range series {
			if math.Abs(d-table.At(k, k+1)) > 1e-12 || len(series) != 8 {
				t.Errorf("%s: pair %d of %d has %v, and in the table %v", flags, k, len(series), d, table.At(k, k+1))
			}
		}
	}
	save(t, "long", strings.Repeat("1 0 0 1\n", 3000)+strings.Repeat("1 0 0 -1\n1 0 0 1\n", 1000))
	refuse(t, 1, map[string]string{"distance long --consecutive --shape 2x2 --workers 4": "long (frame 3000) and long (frame 3001)"})
}

func TestATangentMayBeAsLogWroteIt(t *testing.T) {
	workspace(t, map[string]string{"a": track(10), "b": track(70), "x": "9,0.6\n9,0.8\n", "y": "9,0.8\n9,0.6\n"})
	near(t, "quaternion", output(t, "log a b"+asTrack+" | exp a - --same-layout"+asTrack).At(0), output(t, "mean b --same-layout"+asTrack).At(0), 1e-14)
	near(t, "column", output(t, "log x y --columns 2 | exp x - --columns 2").At(0), vector(0.8, 0.6), 1e-14)
}

func TestTablesThatAreRefused(t *testing.T) {
	workspace(t, map[string]string{
		"track": track(0, 10), "long": "0 0 0 1\n0 0 0 1.1\n", "far": "0 0 0 3\n", "zero": "0 0 0 0\n", "back": "2 0 0 0 1\n2 0 0 0.6 0.8\n",
		"mirror": "1,0,0\n0,1,0\n0,0,-1\n", "ids": "5,1,2,3,4.5\n7,1,2,3,4.5\n9,1,2,3,4.5\n",
	})
	refuse(t, 1, map[string]string{
		"mean long --quaternion xyzw":                                       "long: quaternion 2 has length 1.1, which rounding does not explain; pass --orthonormalize",
		"mean far --quaternion xyzw":                                        "check which columns",
		"nearest zero --quaternion xyzw":                                    "quaternion 1 has length 0",
		"nearest ids --quaternion xyzw":                                     "its rows have 5; pick them with --columns",
		"mean mirror --quaternion xyzw":                                     "no file is a table",
		"mean back --shape 3x2":                                             "needs rows of 6 numbers, but its rows have 5",
		"mean mirror track --align signs --same-layout" + asTrack:           "reflection",
		"interpolate back --count 3 --times-column 1 --quaternion xyzw":     "back (frame 2) is at 2, after 2",
		"interpolate track mirror --count 3 --times-column 1" + asTrack:     "mirror is not a table",
		"interpolate track --count 3 --times-column qx" + asTrack:           "both the times and one of --columns",
		"interpolate track --count 3 --times-column name --quaternion xyzw": "a row has 5 beside its time",
	})
	refuse(t, 2, map[string]string{
		"mean x --quaternion":                                 "quaternion",
		"mean x --quaternion zyxw":                            "xyzw or wxyz",
		"mean x --shape 3":                                    "such as 3x2",
		"mean x --shape 2x3":                                  "--transpose",
		"mean x --columns 0-3":                                "count from 1",
		"mean x --columns 5-2":                                "backwards",
		"mean x --columns 1,,2":                               "empty item",
		"mean x --columns 1-5 --shape 3x2":                    "takes 6 numbers, but --columns names 5",
		"mean x --column-major":                               "only with --shape",
		"mean x --same-layout":                                "only to a table of frames",
		"mean x --shape 2x2 --same-layout --json":             "pass one",
		"nearest x --shape 2x2 --times-column 1":              "no effect",
		"distance x --paired":                                 "two files",
		"interpolate track --at 5 --times-column 1" + asTrack: "runs from 1700000000.25 to 1700000001.25",
	})
}

// Frames are hidden among other columns, and the flags that a message names must find them.
func TestGuidanceLeadsToTheFrames(t *testing.T) {
	workspace(t, nil)
	random, tried := rand.New(rand.NewPCG(1, 2)), regexp.MustCompile(`try ((--\S+( [^-\s]\S*[^,\s])? ?)+)`)
	for _, c := range []struct {
		n, p, count, before, after int
		columnMajor                bool
	}{{3, 2, 20, 2, 3, true}, {3, 2, 20, 0, 0, false}, {3, 3, 2, 1, 0, false}, {3, 1, 15, 1, 2, false}, {16, 3, 5, 1, 1, true}} {
		frames := output(t, fmt.Sprintf("random %d %d --count %d --seed 1", c.n, c.p, c.count))
		text := ""
		for k := range c.count {
			x := frames.At(k)
			if c.columnMajor {
				x = x.Transpose()
			}
			row := slices.Concat(make([]float64, c.before), x.Data, make([]float64, c.after))
			for j := range row {
				if j < c.before || j >= c.before+len(x.Data) {
					row[j] = 2 + random.Float64()
				}
			}
			text += strings.Trim(fmt.Sprint(row), "[]") + strings.Repeat(" words", c.after) + "\n"
		}
		save(t, "table", text)
		_, stderr, status := shell("mean table")
		flags := tried.FindStringSubmatch(stderr)
		if status != 1 || flags == nil {
			t.Fatalf("%+v: status %d, %s", c, status, stderr)
		}
		near(t, stderr, vector(output(t, "nearest table "+flags[1]).Data...), vector(frames.Data...), 1e-13)
	}
	save(t, "track", track(10, 20, 35, 50))
	save(t, "poses", strings.Repeat("0.6 -0.8 0 5 0.8 0.6 0 6 0 0 1 7\n", 3))
	refuse(t, 1, map[string]string{"mean poses": "try --columns 1-3,5-7,9-11 --shape 3x3", "mean track": "--columns 3-6 --quaternion wxyz if it is first"})
	save(t, "tall", "1 0 0 1\n0.8 -0.6 0.6 0.8\n0.6 0.8 0.8 -0.6\n0 -1 1 0\n0.6 -0.8 -0.8 -0.6\n")
	_, stderr := succeed(t, "mean tall --orthonormalize")
	contains(t, stderr, "tall is taken as one matrix, but its rows look like frames: try --shape 2x2")
}
