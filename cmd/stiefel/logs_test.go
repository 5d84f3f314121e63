package main

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"
)

// randomStamps returns increasing times in one of the forms that logs have.
func randomStamps(rng *rand.Rand, form, count int) (stamps []string) {
	at := time.Unix(rng.Int64N(4e9), rng.Int64N(1e9)).In(time.FixedZone("", 1800*(rng.IntN(40)-20)))
	for range count {
		at = at.Add(time.Second + time.Duration(rng.Int64N(1e12)))
		stamps = append(stamps, []string{
			fmt.Sprint(at.UnixNano()), fmt.Sprintf("%d.%09d", at.Unix(), at.Nanosecond()), fmt.Sprintf("%d.%04d", at.Unix(), at.Nanosecond()/1e5),
			at.Format(time.RFC3339Nano), at.UTC().Format("2006-01-02T15:04:05.000Z"), at.Format(time.DateTime),
		}[form])
	}
	return stamps
}

func TestAStampThatIsReadIsWrittenBackTheSame(t *testing.T) {
	workspace(t, nil)
	rng := rand.New(rand.NewPCG(3, 4))
	for trial := range 60 {
		stamps := randomStamps(rng, trial%6, 5)
		save(t, "log", "time,x,y\n"+strings.Join(stamps, ",0.6,0.8\n")+",0.6,0.8\n")
		save(t, "at", strings.Join(stamps, "\n"))
		for line, want := range map[string][]string{
			"nearest log --same-layout": stamps, "interpolate log --at @at --same-layout": stamps, "distance --paired log log": stamps,
			"interpolate log --step 1e18 --same-layout": stamps[:1], "interpolate log --count 2 --same-layout": {stamps[0], stamps[4]},
		} {
			stdout, _ := succeed(t, line+" --times-column time --shape 2x1")
			var got []string
			for row := range strings.Lines(stdout) {
				got = append(got, strings.Split(row, ",")[0])
			}
			if !slices.Equal(got, want) {
				t.Errorf("%s: got %q, want %q", line, got, want)
			}
		}
	}
}

// Both logs turn at 10° a second, and the estimate is 3° ahead.
func TestPairingByTimeFollowsTheGeodesic(t *testing.T) {
	workspace(t, nil)
	for name, seconds := range map[string][]float64{"truth": {0, 1, 4, 4.5, 9}, "estimate": {-1, 0, 0.25, 2, 3.5, 4.25, 9, 10}} {
		text := ""
		for _, s := range seconds {
			sin, cos := math.Sincos((10*s + map[string]float64{"estimate": 3}[name]) * math.Pi / 360)
			text += fmt.Sprintln(1403636580838555648+int64(s*1e9), 0, 0, sin, cos)
		}
		save(t, name, text)
	}
	for flags, want := range map[string]matrix{"": radians(3, 3, 3, 3, 3, 3), "--align signs": radians(3, 3, 3, 3, 3, 3), "--max-gap 1e9": radians(3, 3, 3, 3)} {
		o, stderr := object[struct{ Distances []float64 }](t, "distance --paired estimate truth --times-column 1 --quaternion xyzw "+flags)
		near(t, flags, vector(o.Distances...), want, 1e-14)
		contains(t, stderr, "left out 2 rows of estimate outside the times of truth")
	}
}

func TestAWildFieldNamesItsCauseAndTheRemedyWorks(t *testing.T) {
	workspace(t, map[string]string{"grid": "1 1\n2 10\n1 100\n2 1000\n1 10000\n2 100000\n", "1,2": "0\n1\n2\n3\n4\n"})
	storeHeadings(t, "x", 0, 0.1, 0.2, 0.3, 0.4)
	storeHeadings(t, "six", 0, 0.1, 0.2, 0.3, 0.4, 0.5)
	storeHeadings(t, "noisy", 0, 0.1, 0.2, 0.201, 0.3, 0.4)
	for _, c := range []struct {
		wild, note, mended string
		want               float64
	}{
		{"x --sites 1,10,100,1000,10000 --at 2000", "try --log-sites 1", "x --sites 1,10,100,1000,10000 --at 2000 --log-sites 1", 0.1 * math.Log10(2000)},
		{"six --sites grid --at 1.5,2000", "try --log-sites 2", "six --sites grid --at 1.5,2000 --log-sites 2", 0.1 * math.Log10(2000)},
		{"noisy --sites 0,1,2,2.0001,3,4 --at 2.5", "sites 3 and 4 are much closer", "x --sites 1,2 --at 2.5", 0.25},
	} {
		o, stderr := object[struct{ Misfit float64 }](t, "interpolate "+c.wild)
		contains(t, stderr, c.note)
		stdout, after := succeed(t, "interpolate "+c.mended)
		near(t, c.mended, parse(t, stdout).At(0), heading(c.want), 1e-10)
		if o.Misfit <= 1 || strings.Contains(after, "note") {
			t.Errorf("%s has misfit %g, and %s says %s", c.wild, o.Misfit, c.mended, after)
		}
	}
	near(t, "even ratios", output(t, "interpolate x --sites 1,10,100,1000,10000 --log-sites 1 --count 3").At(1), heading(0.2), 1e-12)
}

func TestASmoothSeriesIsNotAdvisedToAlign(t *testing.T) {
	workspace(t, nil)
	var rotations, planes, flipped []matrix
	for degrees := 0.0; degrees < 170; degrees += 10 {
		rotations, planes = append(rotations, turn(3, 0, 1, degrees)), append(planes, turn(3, 0, 1, degrees).View(0, 0, 3, 2))
		flipped = append(flipped, turn(3, 0, 1, degrees+180))
	}
	store(t, "rotations", rotations...)
	store(t, "planes", planes...)
	store(t, "flipped", flipped...)
	store(t, "level", rotations[0])
	for line, advised := range map[string]bool{
		"mean rotations": false, "mean planes": false, "distance rotations": false, "distance --paired level rotations": false,
		"distance --paired rotations level": false, "distance --paired rotations flipped": true, "distance level flipped": true,
	} {
		if _, stderr := succeed(t, line); strings.Contains(stderr, "--align") != advised {
			t.Errorf("%s: %s", line, stderr)
		}
	}
}

func TestNoOutputLosesOtherData(t *testing.T) {
	workspace(t, map[string]string{"table.csv": "name,x,y\na,1,0\nb,0,1\nc,0,0\n", "plain.csv": "2,0\n0,1.5\n"})
	saveVariables(t, "work", []string{"result", "upward"}, one(2, 1, 1, 0), one(2, 1, 0, 1))
	saveVariables(t, "lone", []string{"upward"}, one(2, 1, 0, 1))
	for line, want := range map[string]string{
		"nearest three.csv -o work.mat": `lose "upward"`, "random 2 1 -o work.npz": `lose "upward"`, "nearest work.mat:result -o work.mat": `lose "upward"`,
		"nearest three.csv -o lone.mat": `lose "upward"`, "nearest ./table.csv --columns x -o table.csv": `lose its 2 columns other than "x"`,
	} {
		_, name, _ := strings.Cut(line, "-o ")
		before, err := os.ReadFile(name)
		must(t, err)
		refuse(t, 2, map[string]string{line: want})
		after, err := os.ReadFile(name)
		if err != nil || !bytes.Equal(before, after) {
			t.Errorf("%s changed its output: %v", line, err)
		}
	}
	for _, line := range []string{"random 2 1 -o new.mat", "random 2 1 -o new.mat", "nearest lone.npz -o lone.npz", "nearest plain.csv -o plain.csv"} {
		succeed(t, line)
	}
}
