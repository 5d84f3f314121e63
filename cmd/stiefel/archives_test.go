package main

import (
	"archive/zip"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/capacity"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/command"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

// saveVariables saves arrays as name.mat and name.npz. Each name has six bytes, as "result" does.
func saveVariables(t *testing.T, name string, names []string, arrays ...format.Array) {
	t.Helper()
	const header = 128
	var matFile, npzFile strings.Builder
	archive := zip.NewWriter(&npzFile)
	for i, a := range arrays {
		content := formattest.Written(t, a, ".mat")
		if i == 0 {
			matFile.WriteString(content[:header])
		}
		matFile.WriteString(strings.Replace(content[header:], format.Written, names[i], 1))
		member, err := archive.CreateHeader(&zip.FileHeader{Name: names[i] + ".npy"})
		must(t, err)
		io.WriteString(member, formattest.Written(t, a, ".npy"))
	}
	must(t, archive.Close())
	save(t, name+".mat", matFile.String())
	save(t, name+".npz", npzFile.String())
}

func TestArchivesHoldWhatTextDoes(t *testing.T) {
	workspace(t, nil)
	succeed(t, "random 5 2 --count 3 --seed 1 -o frames.csv")
	want, _ := succeed(t, "distance frames.csv")
	for _, name := range []string{"a.mat", "a.npz", "a.gz", "a.csv.gz", "a.json.gz", "a.npy.gz", "a.mat.gz", "a.npz.gz"} {
		succeed(t, "random 5 2 --count 3 --seed 1 -o "+name)
		if got, _ := succeed(t, "distance "+name); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
	succeed(t, "log three.csv three_sample1.csv --beta 1 --json -o tangent.json.gz")
	near(t, "exp", output(t, "exp three.csv tangent.json.gz").At(0), file(t, "three_sample1.csv"), 1e-6)
}

func TestVariablesOfAnArchive(t *testing.T) {
	workspace(t, nil)
	saveVariables(t, "all", []string{"across", "upward", "frames", "shares"},
		one(2, 1, 1, 0), one(2, 1, 0, 1), listOf(2, 2, 1, 1, 0, 0, 1), one(1, 2, 1, 0))
	for _, name := range []string{"all.mat", "all.npz"} {
		content, err := os.ReadFile(name)
		must(t, err)
		in := func(line string) string { return strings.ReplaceAll(line, "all", name) }
		for line, want := range map[string]string{
			"distance all:across all:upward":        "1.5707963267948966\n",
			"distance all:frames":                   "1.5707963267948966\n",
			"mean all:frames --weights @all:shares": "1.0\n0\n",
			"nearest -:upward":                      "0.0\n1\n",
		} {
			got, stderr, _ := shellWith(in(line), func(c *command.Host) { c.Stdin = io.MultiReader(strings.NewReader(string(content))) })
			if got == "" {
				t.Fatalf("%s: %s", in(line), stderr)
			}
			near(t, in(line), parse(t, got).At(0), parse(t, want).At(0), 1e-14)
		}
		refuse(t, 1, map[string]string{
			in("nearest all"):              in(`all: the file holds 4 matrices: "across" (2 × 1), "upward" (2 × 1), "frames"`),
			in("nearest all:U"):            in(`all:U: the file has no variable "U"; it holds "across"`),
			in("log all:across three.csv"): in("all:across is 2 × 1"),
		})
		refuse(t, 2, map[string]string{
			in("nearest all:across -o all"):   "would replace the whole file",
			in("nearest all:across -o all:U"): "takes no :NAME",
		})
	}
	refuse(t, 1, map[string]string{
		"nearest three.csv:U": "only MAT-files, .npz and Octave's text have names",
		"nearest none.mat:U":  "none.mat:U: ",
	})
}

func TestFileWithAColonInItsName(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("no name of a file has a colon")
	}
	workspace(t, map[string]string{"12": "1\n0\n"})
	succeed(t, "nearest three.csv -o 12:30.mat")
	if got := scalar(t, "distance 12:30.mat 12:30.mat:result"); got > 1e-14 {
		t.Errorf("got %g", got)
	}
}

func TestNamesOfVariablesStayPlainText(t *testing.T) {
	workspace(t, nil)
	saveVariables(t, "two", []string{"\x1b[2J\r\n", "\u202e\x9b\a\x00"}, one(2, 1, 1, 0), one(2, 1, 0, 1))
	saveVariables(t, "one", []string{"\x1b[2J\r\n"}, format.Array{Count: 1})
	for _, operand := range []string{"two.mat", "two.npz", "two.mat:U", "two.npz:U", "one.mat", "one.npz"} {
		_, stderr, _ := shell("nearest " + operand)
		contains(t, stderr, `"\x1b[2J\r\n"`)
		if slices.ContainsFunc([]rune(strings.TrimSuffix(stderr, "\n")), func(r rune) bool { return !unicode.IsPrint(r) || r == unicode.ReplacementChar }) {
			t.Errorf("%s: got %q", operand, stderr)
		}
	}
}

func TestArchiveTooLargeForMemory(t *testing.T) {
	workspace(t, nil)
	saveVariables(t, "big", []string{"planes", "across"}, format.NewArray(1, 300000, 2), one(2, 1, 1, 0))
	tight := func(c *command.Host) { c.Room = func() int64 { return capacity.Trifle } }
	for _, name := range []string{"big.mat", "big.npz"} {
		_, stderr, status := shellWith("nearest "+name+":planes", tight)
		if contains(t, stderr, "not enough memory: reading it needs about 5 MB, and 4 MB is at hand"); status != 1 {
			t.Errorf("%s: status %d", name, status)
		}
		if _, stderr, status := shellWith("nearest "+name+":across", tight); status != 0 {
			t.Errorf("%s: a small variable beside a large one is refused: %s", name, stderr)
		}
		content, err := os.ReadFile(name)
		must(t, err)
		_, stderr, _ = shellWith("nearest -:across", func(c *command.Host) {
			tight(c)
			c.Stdin = io.MultiReader(strings.NewReader(string(content)))
		})
		contains(t, stderr, "standard input:across: not enough memory", "a plain file takes less than a pipe")
	}
}
