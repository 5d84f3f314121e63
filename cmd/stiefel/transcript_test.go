package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// A transcript in testdata/script is a script, and then its input files, each after
// a line "-- NAME --". In the script, "#" starts a comment and "$" a command. The lines
// after a command are its standard output ("1>"), its standard error ("2>") and, unless
// it is 0, its exit status. The digits frames are in the folder too.
//
// To record the outputs of some build, run
//
//	go test -run TestTranscripts/NAME -record /path/to/stiefel
var recorded = flag.String("record", "", "rewrite the transcripts with the outputs of this `program`")

func TestTranscripts(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(root, "cmd", "stiefel", "testdata", "script", "*.txt"))
	must(t, err)
	if len(paths) == 0 {
		t.Fatal("there are no transcripts")
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txt"), func(t *testing.T) { replay(t, path) })
	}
}

func replay(t *testing.T, path string) {
	content, err := os.ReadFile(path)
	must(t, err)
	sections := strings.Split(strings.ReplaceAll(string(content), "\r\n", "\n"), "\n-- ")
	workspace(t, nil)
	for _, section := range sections[1:] {
		name, text, _ := strings.Cut(section, " --\n")
		save(t, name, strings.TrimSuffix(text, "\n")+"\n")
	}
	var script strings.Builder
	lines := strings.Split(sections[0], "\n")
	for i, line := range lines {
		if !isOutput(line) {
			script.WriteString(line + "\n")
		}
		command, isCommand := strings.CutPrefix(line, "$ ")
		if !isCommand {
			continue
		}
		want := ""
		for k := i + 1; k < len(lines) && isOutput(lines[k]); k++ {
			want += lines[k] + "\n"
		}
		got := transcribe(command)
		script.WriteString(got)
		if *recorded == "" && !sameOutput(got, want) {
			t.Errorf("line %d: %s\ngot:\n%swant:\n%s", i+1, command, got, want)
		}
	}
	if *recorded != "" {
		sections[0] = strings.TrimSuffix(script.String(), "\n")
		save(t, path, strings.Join(sections, "\n-- "))
	}
}

func isOutput(line string) bool {
	return strings.HasPrefix(line, "1>") || strings.HasPrefix(line, "2>") || strings.HasPrefix(line, "exit ")
}

// transcribe runs a command, and returns its outputs as a transcript shows them.
func transcribe(command string) (text string) {
	stiefel := run
	if *recorded != "" {
		stiefel = runRecorded
	}
	stdout, stderr, status := pipeline(command, stiefel)
	for i, stream := range []string{stdout, stderr} {
		for line := range strings.Lines(stream) {
			text += strings.TrimSpace(fmt.Sprint(i+1, "> ", line)) + "\n"
		}
	}
	if status != 0 {
		text += fmt.Sprintln("exit", status)
	}
	return text
}

func runRecorded(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	process := exec.Command(*recorded, args...)
	process.Stdin, process.Stdout, process.Stderr = stdin, stdout, stderr
	if err := process.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		panic(err)
	}
	return process.ProcessState.ExitCode()
}

// pipeline runs calls that are joined by " | ", and whose arguments may have wildcards.
func pipeline(line string, stiefel program) (stdout, stderr string, status int) {
	var errs bytes.Buffer
	for stage := range strings.SplitSeq(line, " | ") {
		var args []string
		for _, arg := range strings.Fields(strings.TrimPrefix(stage, "stiefel ")) {
			matches := []string{arg}
			if strings.ContainsAny(arg, "*?") {
				matches, _ = filepath.Glob(arg)
			}
			args = append(args, matches...)
		}
		var out bytes.Buffer
		status = max(status, stiefel(args, strings.NewReader(stdout), &out, &errs))
		stdout = out.String()
	}
	return stdout, errs.String(), status
}

var (
	// solverDetail is what may differ between releases: how a result was reached.
	solverDetail = regexp.MustCompile(`method [a-z-]+, \d+ (iteration|round)s?, residual [^,]+|"(method|iterations|residual)": [^,\n]+`)
	numeral      = regexp.MustCompile(`-?\d+(\.\d+)?(e[-+]?\d+)?`)
)

// sameOutput reports whether the words are the same, and the numbers agree to 1e-10.
// Whole numbers must have the same digits, as a time stamp may have more than float64 holds.
func sameOutput(got, want string) bool {
	got, want = solverDetail.ReplaceAllString(got, "…"), solverDetail.ReplaceAllString(want, "…")
	if numeral.ReplaceAllString(got, "#") != numeral.ReplaceAllString(want, "#") {
		return false
	}
	wanted := numeral.FindAllString(want, -1)
	for i, text := range numeral.FindAllString(got, -1) {
		x, _ := strconv.ParseFloat(text, 64)
		y, _ := strconv.ParseFloat(wanted[i], 64)
		if math.Abs(x-y) > 1e-10 || len(text) > 15 && !strings.Contains(text, ".") && text != wanted[i] {
			return false
		}
	}
	return true
}

func TestTranscriptsNoticeADifference(t *testing.T) {
	const want = "1> 0.5,1403636580838555648\n2> distance 1 (method series, 5 iterations, residual 1e-15, certified)\n"
	for change, same := range map[[2]string]bool{
		{"0.5", "0.50000000000001"}: true, {"series, 5", "path, 7"}: true,
		{"0.5", "0.500001"}: false, {"648", "649"}: false, {"certified", "not certified"}: false,
	} {
		if sameOutput(strings.Replace(want, change[0], change[1], 1), want) != same {
			t.Errorf("%q for %q: want %v", change[1], change[0], same)
		}
	}
}
