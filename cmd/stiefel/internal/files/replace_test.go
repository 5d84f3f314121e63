package files

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

func writing(text string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, result)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q, %v; want %q", path, got, err, want)
	}
}

func TestReplaceIsWholeOrNothing(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out.csv")
	must(t, Replace(path, writing("a long first text", nil)))
	must(t, Replace(path, writing("second", nil)))
	for _, target := range []string{path, filepath.Join(dir, "new.csv")} {
		if err := Replace(target, writing("half", io.ErrShortWrite)); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("got %v", err)
		}
	}
	wantContent(t, path, "second")
	if entries, err := os.ReadDir(dir); err != nil || len(entries) != 1 {
		t.Errorf("the folder holds %v, %v", entries, err)
	}
}

func linuxOnly(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("it needs the links, modes and descriptor names of Linux")
	}
}

func TestReplaceKeepsLinksAndModes(t *testing.T) {
	linuxOnly(t)
	dir := t.TempDir()
	link, target := filepath.Join(dir, "link"), filepath.Join(dir, "target")
	must(t, os.Symlink("target", link))
	must(t, Replace(link, writing("first", nil)))
	must(t, os.Chmod(target, 0o660))
	must(t, Replace(link, writing("second", nil)))
	wantContent(t, target, "second")
	if info, err := os.Stat(target); err != nil || info.Mode().Perm() != 0o660 {
		t.Errorf("got %v, %v", info, err)
	}
	loop := filepath.Join(dir, "loop")
	must(t, os.Symlink("loop", loop))
	if Replace(loop, writing("", nil)) == nil {
		t.Error("a loop of links gave no error")
	}
}

func TestReplaceWritesDescriptorsInPlace(t *testing.T) {
	linuxOnly(t)
	r, w, err := os.Pipe()
	must(t, err)
	defer r.Close()
	must(t, Replace(fmt.Sprint("/proc/self/fd/", w.Fd()), writing("piped", nil)))
	w.Close()
	if got, err := io.ReadAll(r); err != nil || string(got) != "piped" {
		t.Errorf("the pipe gave %q, %v", got, err)
	}

	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	must(t, err)
	defer log.Close()
	must(t, writing("old ", nil)(log))
	must(t, Replace(fmt.Sprint("/proc/self/fd/", log.Fd()), writing("new", nil)))
	wantContent(t, log.Name(), "old new")
}
