package files

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

func wantSplit(t *testing.T, operands map[string][2]string) {
	t.Helper()
	for operand, want := range operands {
		if path, variable := SplitOperand(operand); [2]string{path, variable} != want {
			t.Errorf("%s: got %q and %q, want %q", operand, path, variable, want)
		}
	}
}

func TestSplitOperand(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	must(t, os.WriteFile("a.mat", nil, 0o666))
	must(t, os.Mkdir("folder", 0o777))
	whole := filepath.Join(dir, "a.mat") // on Windows, with its drive letter
	wantSplit(t, map[string][2]string{
		"a.mat": {"a.mat", ""}, "a.mat:U": {"a.mat", "U"}, "a.mat:t:0": {"a.mat", "t:0"},
		whole: {whole, ""}, whole + ":U": {whole, "U"},
		"-": {"-", ""}, "-:U": {"-", "U"},
		"a.mat:": {"a.mat:", ""}, "none.mat:U": {"none.mat:U", ""}, "folder:U": {"folder:U", ""}, "": {"", ""},
	})
}

func TestColonsInNamesOfFiles(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("no name of a file has a colon")
	}
	t.Chdir(t.TempDir())
	for _, name := range []string{"12", "12:30.mat", "a.mat", "a.mat:U", "C", `C:\a.mat`} {
		must(t, os.WriteFile(name, nil, 0o666))
	}
	wantSplit(t, map[string][2]string{
		"12:30.mat": {"12:30.mat", ""}, "12:30.mat:U": {"12:30.mat", "U"},
		"a.mat:U": {"a.mat:U", ""}, "a.mat:U:V": {"a.mat:U", "V"}, "a.mat:V": {"a.mat", "V"},
		`C:\a.mat`: {`C:\a.mat`, ""}, `C:\a.mat:U`: {`C:\a.mat`, "U"},
	})
}
