package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
)

func TestLabelsAreSettledByWhatTheMatrixMustBe(t *testing.T) {
	const (
		row    = "x: line 1: the first row may be a header or data; pass --labels none"
		column = "x: line 1: the first column may be row labels or data"
	)
	workspace(t, map[string]string{"e2": "1\n0\n", "e3": "1\n0\n0\n", "i": "1,0\n0,1\n", "i32": "1,0\n0,1\n0,0\n"})
	// Each call returns the matrix x itself, so its result shows how x was read.
	for _, c := range []struct{ call, x, want, fault string }{
		{call: "mean x", x: "0,1\n1,0\n0,0\n", want: "[[0,1],[1,0],[0,0]]"},
		{call: "mean x", x: "0,1\n0.6,0.8\n-0.8,0.6\n", want: "[[0.6,0.8],[-0.8,0.6]]"},
		{call: "mean x", x: "0,1\n1,0\n0,1\n", want: "[[1,0],[0,1]]"},
		{call: "mean x", x: "1,2\n0.6,0.8\n-0.8,0.6\n", want: "[[0.6,0.8],[-0.8,0.6]]"},
		{call: "mean x", x: "0,0.6\n1,0.8\n", want: "[0.6,0.8]"},
		{call: "mean x", x: "1.0 0.6\n2.0 0.0\n3.0 0.8\n", want: "[0.6,0,0.8]"},
		{call: "mean x", x: "id,u\n17,0.6\n4,0\n9,0.8\n", want: "[0.6,0,0.8]"},
		{call: "mean x", x: "My frame\n0 1\n0.6 0.8\n-0.8 0.6\n", want: "[[0.6,0.8],[-0.8,0.6]]"},
		{call: "mean x", x: "My frame\n0.6 0 0.8\n0 1 0\n-0.8 0 0.6\n", want: "[[0.6,0,0.8],[0,1,0],[-0.8,0,0.6]]"},
		{call: "mean x", x: "u\n0\n0.6\n0.8\n", want: "[0,0.6,0.8]"},
		{call: "mean x", x: "0,6\n0\n0,8\n", want: "[0.6,0,0.8]"},
		{call: "mean x", x: "0,6\n-0,8\n", want: "[0.6,-0.8]"},
		{call: "mean x --transpose", x: "0,1,2\n0.6,0,0.8\n", want: "[0.6,0,0.8]"},
		{call: "mean x", x: "0,1,2\n0.6,0,0.8\n", fault: "--transpose"},
		{call: "mean x", x: "0,1\n0.6,0.8\n-0.8,0.7\n", fault: "max |UᵀU − I| = 0.13"},
		{call: "mean x", x: "0\n0.6\n0.8\n", fault: row},
		{call: "mean x", x: "0,-1\n1,0\n", fault: column},
		{call: "mean x", x: "Frame\n0,-1\n1,0\n", fault: "x: line 2: the first column"},
		{call: "mean x", x: ",u\n1,0\n0,1\n0,0\n", want: "[0,1,0]"},
		{call: "mean x", x: ",u\n0.6,0.8\n-0.8,0.6\n", fault: "x: line 2: the first column"},
		{call: "mean x --labels header", x: "0\n0.6\n0.8\n", want: "[0.6,0.8]"},
		{call: "mean x --labels none", x: "0\n0.6\n0.8\n", want: "[0,0.6,0.8]"},
		{call: "mean x --labels header", x: ",0\n0,0.6\n1,0.8\n", want: "[0.6,0.8]"},
		{call: "interpolate x e2 --at 0", x: "0\n0.6\n0.8\n", want: "[0.6,0.8]"},
		{call: "interpolate x e3 --at 0", x: "0\n0.6\n0.8\n", want: "[0,0.6,0.8]"},
		{call: "interpolate i x --at 1", x: "0,-1\n1,0\n", want: "[[0,-1],[1,0]]"},
		{call: "interpolate x x --at 0", x: "0\n0.6\n0.8\n", fault: row},

		{call: "exp e2 x | log e2 -", x: "0\n0.0\n0.5\n", want: "[0,0.5]"},
		{call: "exp e3 x | log e3 -", x: "0\n0.0\n0.5\n", want: "[0,0,0.5]"},
		{call: "exp e2 x | log e2 -", x: "0\n0,5\n", want: "[0,0.5]"},
		{call: "exp i x | log i -", x: "0,-1\n1,0\n", want: "[[0,-1],[1,0]]"},
		{call: "exp i32 x | log i32 -", x: "0,1\n-1,0\n0,0.5\n", want: "[[0,1],[-1,0],[0,0.5]]"},
		{call: "exp i32 x | log i32 -", x: "0,1\n0,1\n-1,0\n0,0.5\n", want: "[[0,1],[-1,0],[0,0.5]]"},
		{call: "exp i32 x | log i32 -", x: "0,0,1\n1,-1,0\n2,0,0.5\n", want: "[[0,1],[-1,0],[0,0.5]]"},

		{call: "nearest x", x: "1,2\n-2,1\n0,0\n", want: "[[0.4472135954999579,0.8944271909999159],[-0.8944271909999159,0.4472135954999579],[0,0]]"},
		{call: "nearest x", x: "0,1,2\n2.0,0.0,0.0\n0.0,3.0,0.0\n0.0,0.0,4.0\n", want: "[[1,0,0],[0,1,0],[0,0,1]]"},
		{call: "nearest x", x: "0,1\n0.6,0.8\n-0.8,0.6\n", want: "[[0.6,0.8],[-0.8,0.6]]"},
		{call: "nearest x", x: "0,1\n1,0\n0,1\n", fault: row},
		{call: "nearest x", x: "0\n0.0\n1.0\n", fault: row},
		{call: "nearest x", x: "0\n3\n4\n", fault: row},
		{call: "nearest x", x: "1,2\n3\n5,6\n", fault: "x: line 2: the row has 1 cell"},
		{call: "nearest x", x: "3,05\n4,25\n", fault: "x: line 1: the comma may separate two columns or be a decimal comma"},
		{call: "nearest x --decimal comma", x: "3,0\n4,0\n", want: "[0.6,0.8]"},
		{call: "mean x --orthonormalize", x: "0,1\n2.5,0\n0,3.5\n", fault: row},
	} {
		save(t, "x", c.x)
		stdout, stderr, status := shell(c.call)
		name := fmt.Sprintf("%s on %q", c.call, c.x)
		if c.fault == "" && status == 0 {
			near(t, name, parse(t, stdout).At(0), parse(t, c.want).At(0), 1e-11)
		} else if c.fault == "" || status != 1 || !strings.Contains(stderr, c.fault) {
			t.Errorf("%s: status %d, %q and %q", name, status, stdout, stderr)
		}
	}
}

func TestRoundedInput(t *testing.T) {
	workspace(t, nil)
	u, v := file(t, "three.csv"), file(t, "three_sample1.csv")
	delta := output(t, "log three.csv three_sample1.csv").At(0)
	for decimals, notes := range map[int]int{3: 1, 4: 1, 7: 0} {
		verb := fmt.Sprint("%.", decimals, "f")
		save(t, "u", csv(u, verb))
		save(t, "v", csv(v, verb))
		save(t, "delta", csv(delta, verb))
		save(t, "short", csv(mattest.Scale(0.02, delta), verb))
		for _, line := range []string{"log u v", "exp u delta", "exp u short"} {
			if _, stderr := succeed(t, line); strings.Count(stderr, "note:") != notes {
				t.Errorf("%s at %d decimals: %q", line, decimals, stderr)
			}
		}
		succeed(t, "nearest u -o exact.npy")
		near(t, "log", output(t, "log u v").At(0), output(t, "nearest v | log exact.npy -").At(0), 1e-11)
		near(t, "exp", output(t, "exp u delta").At(0), v, 0.02)
	}

	// However short it is, a vector along the frame is no rounded tangent.
	save(t, "normal", csv(mattest.Scale(1e-4, u), "%g"))
	if _, stderr, status := shell("exp three.csv normal"); status != 1 || !strings.Contains(stderr, "0.5 of its norm") {
		t.Errorf("status %d: %s", status, stderr)
	}
	save(t, "double", csv(mattest.Scale(2, u), "%g"))
	stdout, stderr := succeed(t, "exp double normal --orthonormalize")
	contains(t, stderr, "the nearest frame to double and the tangent part of normal")
	near(t, "orthonormalized", parse(t, stdout).At(0), u, 1e-13)
}

func TestTranspose(t *testing.T) {
	workspace(t, map[string]string{"square": "0.6,0.8\n-0.8,0.6\n"})
	save(t, "rows", csv(file(t, "three.csv").Transpose(), "%g"))
	want, _ := succeed(t, "log three.csv eight.csv")
	if got, _ := succeed(t, "log rows eight.csv --transpose"); got != want {
		t.Error("a transposed file gives another result")
	}
	near(t, "square", output(t, "nearest square --transpose").At(0), file(t, "square").Transpose(), 1e-15)
}

func TestOppositeSigns(t *testing.T) {
	workspace(t, nil)
	v := file(t, "three_sample1.csv")
	for i := range v.Rows {
		v.Set(i, 1, -v.At(i, 1))
		v.Set(i, 3, -v.At(i, 3))
	}
	save(t, "flipped", csv(v, "%g"))
	for _, command := range []string{"log", "distance", "mean", "interpolate --at 0.5"} {
		command += " --starts 1 three.csv "
		want, quiet := succeed(t, command+"three_sample1.csv")
		far, stderr := succeed(t, command+"flipped")
		contains(t, stderr, "flipped is far from three.csv only because of opposite signs in columns 2 and 4", "--align signs")
		aligned, stderr := succeed(t, command+"flipped --align-signs")
		contains(t, stderr, "negated 2 columns of flipped")
		near(t, command, parse(t, aligned).At(0), parse(t, want).At(0), 1e-12)
		if mattest.Distance(parse(t, far).At(0), parse(t, want).At(0)) < 1 || strings.Contains(quiet, "signs") {
			t.Errorf("%s flipped a sign or spoke of one without cause", command)
		}
	}
	if _, stderr := succeed(t, "distance three.csv eight.csv"); strings.Contains(stderr, "signs") {
		t.Errorf("frames that really differ gave %q", stderr)
	}

	// Along a curve the reference is the frame before, so a slow half turn stays whole.
	save(t, "turn", "[[[1],[0]], [[-0.6],[-0.8]], [[-0.6],[0.8]], [[-1],[0]]]")
	near(t, "chain", output(t, "interpolate turn --at 3 --align-signs").At(0), parse(t, "[-1,0]").At(0), 1e-15)
}
