//go:build unix

package files

import (
	"io/fs"
	"os"
	"syscall"
	"time"
)

var (
	interrupts  = []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP}
	errReadOnly = syscall.EROFS
)

// dieOf ends the process by the signal, which a shell tells from any exit status.
func dieOf(s os.Signal) {
	number := s.(syscall.Signal)
	syscall.Kill(os.Getpid(), number)
	time.Sleep(time.Second) // another thread may be the one that gets it
	os.Exit(128 + int(number))
}

// keepOwner gives f the owner and group of old, or the group alone, or neither.
func keepOwner(f *os.File, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok && f.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		f.Chown(-1, int(stat.Gid))
	}
}
