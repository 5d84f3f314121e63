package files

import (
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
)

// descriptor matches the names of files that the process has open. They must be
// written in place, as the shell that opened them holds on to the old file.
var descriptor = regexp.MustCompile(`^/(dev/(stdout|stderr|fd/\d+)|proc/[^/]+/fd/\d+)$`)

// Replace gives the file at path the content that write produces. A regular file
// is replaced whole or not at all, and keeps its permissions. A symbolic link is
// followed, and a pipe or a device is written as it is.
func Replace(path string, write func(io.Writer) error) error {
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

// swapIn writes a new file beside path, and renames it to that.
func swapIn(path string, old fs.FileInfo, write func(io.Writer) error) error {
	dir, _ := filepath.Split(path)
	draft, mode := dir+".stiefel-"+strconv.FormatUint(rand.Uint64(), 36), fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	f, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if old != nil {
		f.Chmod(mode) // undoes the umask, on the systems that have one
	}
	if err = write(f); err == nil {
		err = f.Sync()
	}
	if err = closing(f, err); err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		os.Remove(draft)
	}
	return err
}

// closing closes f, and returns the earlier error if there was one.
func closing(f *os.File, earlier error) error {
	if err := f.Close(); earlier == nil {
		return err
	}
	return earlier
}
