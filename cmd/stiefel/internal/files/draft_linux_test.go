package files

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

const nobody = 65534

func wantEntries(t *testing.T, dir string, want int) {
	t.Helper()
	if entries, err := os.ReadDir(dir); err != nil || len(entries) != want {
		t.Errorf("%s holds %v, %v; want %d entries", dir, entries, err, want)
	}
}

// TestWriterProcess is the process that TestInterrupts signals. It stays within
// its write until standard input ends.
func TestWriterProcess(t *testing.T) {
	path := os.Getenv("STIEFEL_TEST_OUTPUT")
	if path == "" {
		t.Skip("TestInterrupts starts it")
	}
	if strings.HasSuffix(path, "nohup") {
		signal.Ignore(syscall.SIGHUP)
	}
	must(t, Replace(path, func(w io.Writer) error {
		fmt.Println("writing")
		io.Copy(io.Discard, os.Stdin)
		return writing("new", nil)(w)
	}))
}

func TestInterrupts(t *testing.T) {
	for name, s := range map[string]syscall.Signal{"int": syscall.SIGINT, "term": syscall.SIGTERM, "hup": syscall.SIGHUP, "nohup": syscall.SIGHUP} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			path := filepath.Join(dir, name)
			must(t, os.WriteFile(path, []byte("old"), 0o666))
			writer := exec.Command(os.Args[0], "-test.run=^TestWriterProcess$")
			writer.Env = append(os.Environ(), "STIEFEL_TEST_OUTPUT="+path)
			in, _ := writer.StdinPipe()
			out, _ := writer.StdoutPipe()
			if err := writer.Start(); err != nil {
				t.Skip("an emulator cannot start the test again:", err)
			}
			bufio.NewReader(out).ReadString('\n')
			wantEntries(t, dir, 2)
			must(t, writer.Process.Signal(s))
			want, wantSignal := "old", s
			if name == "nohup" || signal.Ignored(s) {
				want, wantSignal = "new", -1
				in.Close()
			}
			writer.Wait()
			if got := writer.ProcessState.Sys().(syscall.WaitStatus).Signal(); got != wantSignal {
				t.Errorf("the process ended with %v", writer.ProcessState)
			}
			wantContent(t, path, want)
			wantEntries(t, dir, 1)
		})
	}
}

func rootOnly(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("only root can make the files of another user")
	}
}

func TestReplaceKeepsTheOwner(t *testing.T) {
	rootOnly(t)
	path := filepath.Join(t.TempDir(), "theirs")
	must(t, os.WriteFile(path, nil, 0o640))
	must(t, os.Chown(path, nobody, nobody-1))
	must(t, Replace(path, writing("new", nil)))
	var stat syscall.Stat_t
	if must(t, syscall.Stat(path, &stat)); stat.Uid != nobody || stat.Gid != nobody-1 || stat.Mode&0o777 != 0o640 {
		t.Errorf("got %d:%d, mode %o", stat.Uid, stat.Gid, stat.Mode)
	}
}

func TestReplaceWhereRenamingIsNotPermitted(t *testing.T) {
	rootOnly(t)
	for _, mode := range []os.FileMode{0o555, 0o777 | os.ModeSticky} {
		t.Run(mode.String(), func(t *testing.T) {
			dir, temporary := t.TempDir(), t.TempDir()
			path := filepath.Join(dir, "out")
			must(t, os.WriteFile(path, []byte("old"), 0o666))
			for name, mode := range map[string]os.FileMode{path: 0o666, dir: mode, temporary: 0o777, filepath.Dir(dir): 0o755} {
				must(t, os.Chmod(name, mode))
			}
			t.Setenv("TMPDIR", temporary)
			runtime.LockOSThread() // this thread alone uses files as an ordinary user
			defer runtime.UnlockOSThread()
			must(t, syscall.Setfsuid(nobody))
			defer syscall.Setfsuid(0)
			if _, err := os.Stat(path); err != nil {
				t.Skip("the temporary folder is private:", err)
			}
			if Replace(path, writing("half", io.ErrShortWrite)) == nil {
				t.Error("a failed write gave no error")
			}
			wantContent(t, path, "old")
			for _, text := range []string{"a longer text", "short"} {
				must(t, Replace(path, writing(text, nil)))
				wantContent(t, path, text)
			}
			wantEntries(t, dir, 1)
			wantEntries(t, temporary, 0)
		})
	}
}

func TestCopyThatFindsNoRoomLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path, source := filepath.Join(dir, "out"), filepath.Join(dir, "draft")
	must(t, os.WriteFile(path, []byte("old"), 0o666))
	must(t, os.WriteFile(source, make([]byte, 2<<20), 0o666))
	var limit syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: limit.Max}))
	touched, err := copyIn(path, source)
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
	if touched || err == nil {
		t.Errorf("got %v, %v", touched, err)
	}
	wantContent(t, path, "old")
}
