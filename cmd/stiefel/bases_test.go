package main

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

// heading returns the unit vector at an angle. Every interpolant of those is one of the angle.
func heading(angle float64) matrix {
	return matrix{Rows: 2, Cols: 1, Stride: 1, Data: []float64{math.Cos(angle), math.Sin(angle)}}
}

func storeHeadings(t *testing.T, name string, angles ...float64) {
	var frames []matrix
	for _, angle := range angles {
		frames = append(frames, heading(angle))
	}
	store(t, name, frames...)
}

func TestSubspaces(t *testing.T) {
	workspace(t, nil)
	store(t, "u", mat.Identity[float64](4, 2))
	store(t, "v", mattest.Mul(mattest.Mul(turn(4, 0, 2, 30), turn(4, 1, 3, 40)).View(0, 0, 4, 2), turn(2, 0, 1, 100)))
	mattest.AtMost(t, "distance", math.Abs(scalar(t, "distance u v --metric subspace")-50*math.Pi/180), 1e-14)
	mattest.AtMost(t, "gap", scalar(t, "log u v --metric subspace --json | exp u - | distance v - --metric subspace"), 1e-14)
	succeed(t, "mean u v --metric subspace --tol 1e-13 --max-iter 50 -o mean")
	mattest.AtMost(t, "midpoint", scalar(t, "interpolate u v --at 0.5 --metric subspace | distance mean - --metric subspace"), 1e-12)
	refuse(t, 1, map[string]string{"log u v | exp u - --metric subspace": "is not tangent at u: max |UᵀΔ|"})
}

func TestTangentKeepsItsMetric(t *testing.T) {
	workspace(t, nil)
	const pair = "log three.csv three_sample1.csv --json "
	succeed(t, pair+"--beta 1 -o one")
	succeed(t, pair+"--metric subspace -o span")
	succeed(t, "log three.csv three_sample2.csv -o plain")
	near(t, "exp", output(t, "exp three.csv one").At(0), file(t, "three_sample1.csv"), 1e-11)
	for files, want := range map[string]logObject{
		"one plain": {Metric: "beta", Beta: 1}, "plain one": {Metric: "beta", Beta: 1}, "plain plain": {Metric: "beta", Beta: 0.5},
		"span span": {Metric: "subspace"}, "one one --metric euclidean": {Metric: "beta", Beta: 1},
	} {
		if got, stderr := object[logObject](t, "transport three.csv "+files); got.Metric != want.Metric || got.Beta != want.Beta || strings.Contains(stderr, "note") {
			t.Errorf("%s: %s, %g and %s", files, got.Metric, got.Beta, stderr)
		}
	}
	got, stderr := succeed(t, "exp three.csv one --beta 2")
	contains(t, stderr, "note: one records beta 1, which the flag overrides with beta 2")
	near(t, "overridden", parse(t, got).At(0), output(t, "log three.csv three_sample1.csv --beta 1 | exp three.csv - --beta 2").At(0), 0)
	refuse(t, 1, map[string]string{"transport three.csv one span": "one records beta 1, but span records subspace metric"})
}

func TestListsInFiles(t *testing.T) {
	workspace(t, map[string]string{"at": "1\n2\n"})
	storeHeadings(t, "x", 0, 0.2, 0.8)
	want, _ := succeed(t, "interpolate x --times 0,1,4 --at 1,2")
	for _, content := range []string{"0\n1\n4\n", "0,1,4", "time\n0\n1\n4\n", "[0,1,4]", "0,00;1,00;4,00\n", `{"t":{"0":0,"1":1,"2":4}}`} {
		save(t, "times", content)
		if got, _ := succeed(t, "interpolate x --times @times --at @at --labels header"); got != want {
			t.Errorf("%q gives %s, want %s", content, got, want)
		}
	}
	save(t, "weights", "0\n1\n2\n")
	near(t, "weights", output(t, "mean x --weights @weights").At(0), heading(0.6), 1e-12)
	near(t, "the last time, rounded", output(t, "interpolate x --times 0,0.1,0.3 --at 0.30000000000000004").At(0), heading(0.8), 1e-15)
}

func TestHermite(t *testing.T) {
	workspace(t, nil)
	storeHeadings(t, "x", 0, 0.8) // t³/10 from 0 to 2
	store(t, "v", mat.New[float64](2, 1), mattest.Scale(1.2, heading(0.8+math.Pi/2)))
	near(t, "frames", output(t, "interpolate x --velocities v --times 0,2 --at 1").At(0), heading(0.1), 1e-13)
	store(t, "v", heading(0), mattest.Scale(1.2*math.Sqrt2, heading(0.8+math.Pi/4)))
	near(t, "subspaces", output(t, "interpolate x --velocities v --times 0,2 --at 1 --metric subspace").At(0), heading(0.1), 1e-13)
	refuse(t, 1, map[string]string{"interpolate x --velocities v --at 1": "v (velocity 1) is not tangent at x (frame 1)"})
}

func TestField(t *testing.T) {
	workspace(t, map[string]string{
		"grid": "0,1\n1,1\n0,3\n1,3\n", "named": "a,b\n0,1\n1,1\n0,3\n1,3\n", "line": "0\n1\n3\n4\n", "row": "0 1 3 4",
		"at": "0.5,2\n1,2.5\n", "site": "[0.5,2]",
	})
	storeHeadings(t, "x", 0, 0.1, 0.3, 0.4) // linear in each of the files, which a field reproduces
	for flags, want := range map[string][]float64{
		"grid --at 0.5,2": {0.2}, "named --at @at": {0.2, 0.325}, "grid --at @site": {0.2}, "grid --at 0,1 --at 1,3": {0, 0.4},
		"line --at 0.5,2": {0.05, 0.2}, "row --at @site": {0.05, 0.2}, "line --count 3": {0, 0.2, 0.4},
	} {
		stdout, stderr := succeed(t, "interpolate x --sites "+flags)
		if got := parse(t, stdout); got.Count != len(want) || strings.Contains(stderr, "note") {
			t.Fatalf("%s: %s%s", flags, stdout, stderr)
		}
		for i, angle := range want {
			near(t, flags, parse(t, stdout).At(i), heading(angle), 1e-12)
		}
	}
	stdout, stderr := succeed(t, "interpolate x --sites grid --at 0,2,1,5")
	near(t, "outside", parse(t, stdout).At(1), heading(0.7), 1e-12)
	contains(t, stderr, "note: extrapolating 1 frame: at 1,5, parameter 2 is outside the sites' range, 1 to 3")
}

func TestPrincipalDirections(t *testing.T) {
	workspace(t, nil)
	storeHeadings(t, "x", 0, 0.1, 0.5)
	o, _ := object[struct {
		Frame      [][]float64
		Directions [][][]float64
		Variances  []float64
		Certified  bool
	}](t, "pca x --components 1")
	mean, err := mat.FromRows(o.Frame)
	must(t, err)
	near(t, "mean", mean, heading(0.2), 1e-12)
	near(t, "direction", output(t, "pca x --components 1").At(0), heading(0.2+math.Pi/2), 1e-12)
	if len(o.Directions) != 1 || len(o.Variances) != 1 || math.Abs(o.Variances[0]-0.07) > 1e-12 || !o.Certified {
		t.Errorf("got %+v", o)
	}
}

func TestSpreadIsReported(t *testing.T) {
	workspace(t, map[string]string{"sites": "1 2 3 4"})
	for step, want := range map[float64]bool{0.1: false, 1.4: true} {
		storeHeadings(t, "x", 0, step, 2*step, 3*step)
		for _, command := range []string{"mean x", "pca x --components 1", "interpolate x --sites sites --at 2"} {
			o, stderr := object[struct{ Spread *bool }](t, command)
			if o.Spread == nil || *o.Spread != want || strings.Contains(stderr, "note: the frames are widely spread") != want {
				t.Errorf("%s at steps of %g: %s", command, step, stderr)
			}
		}
	}
}

func TestFailuresWithBases(t *testing.T) {
	workspace(t, map[string]string{
		"grid": "0 0\n1 0\n0 1\n", "repeats": "1\n2\n1\n", "line": "0 0\n1 1\n2 2\n", "few": "1 0 0\n0 1 0\n0 0 1\n", "two": "[1,2]",
		"negative": "1 -1 1", "words": "a\nb\n",
	})
	storeHeadings(t, "x", 0, 0.1, 0.3)
	storeHeadings(t, "pair", 0, 0.1)
	refuse(t, 1, map[string]string{
		"interpolate x --sites repeats --at 1":         "repeats: site 1 and site 3 repeat",
		"interpolate x --sites line --at 1,1":          "line: the sites do not span their 2 parameters: they lie on a line",
		"interpolate x --sites few --at 1,1,1":         "few: too few frames",
		"interpolate x --sites two --at 1":             "two is 2 × 1, but --sites needs a row for each of the 3 frames",
		"interpolate x --sites x --at 1":               "x is a list of 3 matrices",
		"interpolate x --sites grid --at @few":         "few is 3 × 3, but --at needs a row for each site, and grid has 2 parameters",
		"interpolate x --sites grid --at 1e9,0":        "at 1e+09,0: the site is",
		"interpolate x --velocities pair --at 1":       "pair has 2 tangents for 3 frames",
		"interpolate x --velocities grid --at 1":       "grid is 3 × 2, but x is 2 × 1",
		"interpolate x --times @repeats --at 1":        "repeats: --times must increase, but value 3 is 1",
		"interpolate x --times @two --at 1":            "two: --times has 2 values for 3 frames",
		"interpolate x --at @negative":                 "negative: --at -1 is outside the curve",
		"interpolate x --at @grid":                     "grid: --at needs one row or one column, not 3 × 2",
		"interpolate x --at @absent":                   "absent: ",
		"interpolate x --at @words":                    "words: ",
		"mean x --weights @negative":                   "negative: --weights must not be negative, but weight 2 is -1",
		"pca x --components 3":                         "3 frames have at most 2",
		"pca x --components 2":                         "more directions than the data hold",
		"interpolate pair --times -1e308,1e308 --at 0": "time 2 − time 1 overflows",
	})
	calls := map[string]string{
		"pca x":                                    "needs --components",
		"mean x --components 1":                    "does not apply to mean",
		"mean x --align greedy":                    "signs, order or rotation",
		"mean x --align order --align-signs":       "pass one",
		"mean x --align order --metric subspace":   "no effect",
		"mean - --weights @-":                      "only once",
		"mean x --weights 1 --weights @two":        "the whole list",
		"mean x --weights @":                       "or @FILE",
		"interpolate x --sites grid --at 1,2,3":    "--at has 3 values, but grid has 2 parameters",
		"interpolate x --sites grid --count 3":     "give the sites with --at",
		"interpolate x --at 1 --sites a --smooth":  "pass one",
		"interpolate x --at 1 --sites a --times 1": "pass one",

		"interpolate x --at 1 --sites a --velocities b": "pass one",
		"interpolate x --at 1 --smooth --velocities b":  "pass one",
	}
	for _, flag := range []string{"--method auto", "--starts 2", "--sub-iterations 2", "--shooting-points 3", "--trace", "--tol 1", "--max-iter 9"} {
		calls[fmt.Sprint("distance x --metric subspace ", flag)] = strings.Fields(flag)[0] + " has no effect"
	}
	refuse(t, 2, calls)
}
