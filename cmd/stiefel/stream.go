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
func (s stream) ReadAt(p []byte, offset int64) (int, error)   { return s.file.ReadAt(p, offset) }
func (s stream) Stat() (fs.FileInfo, error)                   { return s.file.Stat() }

// wait pauses if the error says to try again, and reports whether it did.
func wait(err error) bool {
	if !errors.Is(err, syscall.EAGAIN) {
		return false
	}
	time.Sleep(time.Millisecond)
	return true
}

// stat describes the file behind a reader or a writer, or returns nil.
func stat(x any) fs.FileInfo {
	if f, ok := x.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := f.Stat(); err == nil {
			return info
		}
	}
	return nil
}

func isTerminal(x any) bool {
	info := stat(x)
	return info != nil && info.Mode()&fs.ModeCharDevice != 0
}

// regularSize returns the size of a regular file, and false for anything else.
func regularSize(x any) (int64, bool) {
	if info := stat(x); info != nil && info.Mode().IsRegular() {
		return info.Size(), true
	}
	return 0, false
}
