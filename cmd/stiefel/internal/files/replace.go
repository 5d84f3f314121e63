package files

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

// descriptor matches the names of files that the process has open. They must be
// written in place, as the shell that opened them holds on to the old file.
var descriptor = regexp.MustCompile(`^/(dev/(stdout|stderr|fd/\d+)|proc/[^/]+/fd/\d+)$`)

// Replace gives the file at path the content that write produces. A regular file
// is replaced whole or not at all, and keeps its permissions and, where that is
// permitted, its owner and group. A symbolic link is followed, and a pipe or a
// device is written as it is. A path that ends in .gz gets the content compressed.
func Replace(path string, write func(io.Writer) error) error {
	if _, ok := cutGzip(path); ok {
		write = gzipped(write)
	}
	path, err := follow(path)
	if err != nil {
		return err
	}
	old, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) && !descriptor.MatchString(path) {
		return swapIn(path, nil, write)
	} else if err != nil {
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0) // which also respects a read-only file
	if err != nil {
		return err
	}
	if !old.Mode().IsRegular() || descriptor.MatchString(path) {
		return closing(f, write(f))
	}
	f.Close()
	return swapIn(path, old, write)
}

// follow returns the end of a chain of symbolic links, which need not exist.
func follow(path string) (string, error) {
	for range 40 {
		target, err := os.Readlink(path)
		if err != nil || descriptor.MatchString(path) {
			return path, nil
		}
		if dir, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = dir + target // not Join, whose ".." is wrong after a linked directory
		}
		path = target
	}
	return "", errors.New("too many levels of symbolic links")
}

// swapIn writes a draft, and only then puts it in the place of the old file, if there is one.
func swapIn(path string, old fs.FileInfo, write func(io.Writer) error) error {
	var d draft
	defer onInterrupt(d.abandon)()
	defer d.discard()
	if err := d.create(path, old); err != nil {
		return err
	}
	err := write(d.file)
	if err == nil {
		err = d.file.Sync()
	}
	if err = closing(d.file, err); err != nil {
		return err
	}
	return d.install(path, old != nil)
}

// closing closes f, and returns the earlier error if there was one.
func closing(f *os.File, earlier error) error {
	if err := f.Close(); earlier == nil {
		return err
	}
	return earlier
}
