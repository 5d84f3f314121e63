package main

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
	"time"
)

// A stream is a standard stream that waits for its other end. A WASI host such
// as node hands over pipes that instead fail when they are empty or full.
type stream struct{ file *os.File }

func (s stream) Read(p []byte) (int, error) {
	for {
		if n, err := s.file.Read(p); !wait(err) {
			return n, err
		}
	}
}

func (s stream) Write(p []byte) (total int, err error) {
	for {
		n, err := s.file.Write(p[total:])
		if total += n; !wait(err) {
			return total, err
		}
	}
}

func (s stream) Seek(offset int64, whence int) (int64, error) { return s.file.Seek(offset, whence) }
func (s stream) Stat() (fs.FileInfo, error)                   { return s.file.Stat() }

// wait pauses if the error says to try again, and reports whether it did.
func wait(err error) bool {
	if !errors.Is(err, syscall.EAGAIN) {
		return false
	}
	time.Sleep(time.Millisecond)
	return true
}

func isTerminal(x any) bool {
	f, ok := x.(interface{ Stat() (fs.FileInfo, error) })
	if !ok {
		return false
	}
	info, err := f.Stat()
	return err == nil && info.Mode()&fs.ModeCharDevice != 0
}
