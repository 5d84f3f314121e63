package console

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
	"time"
)

// A Stream is a standard stream that waits for its other end. A WASI host such
// as node hands over pipes that instead fail when they are empty or full.
type Stream struct{ File *os.File }

func (s Stream) Read(p []byte) (int, error) {
	for {
		n, err := s.File.Read(p)
		if !wait(err) {
			return n, err
		}
	}
}

func (s Stream) Write(p []byte) (total int, err error) {
	for {
		n, err := s.File.Write(p[total:])
		total += n
		if !wait(err) {
			return total, err
		}
	}
}

func (s Stream) Seek(offset int64, whence int) (int64, error) { return s.File.Seek(offset, whence) }
func (s Stream) ReadAt(p []byte, offset int64) (int, error)   { return s.File.ReadAt(p, offset) }
func (s Stream) Stat() (fs.FileInfo, error)                   { return s.File.Stat() }

// wait pauses if the error says to try again, and reports whether it did.
func wait(err error) bool {
	if !errors.Is(err, syscall.EAGAIN) {
		return false
	}
	time.Sleep(time.Millisecond)
	return true
}

// Stat describes the file behind a reader or a writer, or returns nil.
func Stat(x any) fs.FileInfo {
	if f, ok := x.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := f.Stat(); err == nil {
			return info
		}
	}
	return nil
}

// RegularSize returns the size of a regular file, and false for anything else.
func RegularSize(x any) (int64, bool) {
	if info := Stat(x); info != nil && info.Mode().IsRegular() {
		return info.Size(), true
	}
	return 0, false
}

// IsTerminal reports whether a reader or a writer is a terminal.
func IsTerminal(x any) bool {
	info := Stat(x)
	return info != nil && info.Mode()&fs.ModeCharDevice != 0
}
