package files

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"sync"
)

// A draft is a hidden file that holds a result until it is whole. Its lock makes
// an interrupt wait for a step that must not be left half done.
type draft struct {
	sync.Mutex
	file      *os.File // nil if there is nothing to remove
	elsewhere bool     // it is not in the folder of the result
}

// create opens the draft beside path, or among the temporary files if the old
// file is in a folder that takes no new ones.
func (d *draft) create(path string, old fs.FileInfo) (err error) {
	d.Lock()
	defer d.Unlock()
	dir, _ := filepath.Split(path)
	name, mode := dir+".stiefel-"+strconv.FormatUint(rand.Uint64(), 36), fs.FileMode(0o666)
	if old != nil {
		mode = 0o600 // until it has the group that the old mode is meant for
	}
	d.file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	switch {
	case old == nil:
	case err == nil:
		keepOwner(d.file, old)
		d.file.Chmod(old.Mode().Perm())
	case errors.Is(err, fs.ErrPermission), errors.Is(err, errReadOnly):
		d.elsewhere = true
		if d.file, err = os.CreateTemp("", ".stiefel-"); err != nil {
			return fmt.Errorf("its folder takes no new file, and neither does the temporary one: %v", err)
		}
	}
	return err
}

// install renames the draft to path. A file that cannot be renamed over, such
// as a mount point or another user's in a sticky folder, gets a copy.
func (d *draft) install(path string, exists bool) error {
	d.Lock()
	defer d.Unlock()
	name := d.file.Name()
	if !d.elsewhere {
		err := os.Rename(name, path)
		if err == nil {
			d.file = nil
		}
		if err == nil || !exists {
			return err
		}
	}
	os.Chmod(name, 0o600) // the old mode may forbid reading
	harmed, err := copyIn(path, name)
	if err != nil && harmed {
		d.file = nil
		return fmt.Errorf("%v; the whole result is in %s", err, name)
	}
	return err
}

// copyIn overwrites the file at path with another, and reports whether it came
// to touch the old content. What lies beyond that goes first, so that a full
// disk shows while the old file can still be restored.
func copyIn(path, source string) (touched bool, err error) {
	from, err := os.Open(source)
	if err != nil {
		return false, err
	}
	defer from.Close()
	to, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return false, err
	}
	defer func() { err = closing(to, err) }()
	oldSize, oldErr := to.Seek(0, io.SeekEnd)
	size, err := from.Seek(0, io.SeekEnd)
	if err = errors.Join(oldErr, err); err != nil {
		return false, err
	}
	part := func(start, end int64) error {
		_, err := io.Copy(io.NewOffsetWriter(to, start), io.NewSectionReader(from, start, end-start))
		return err
	}
	shared := min(oldSize, size)
	if err := part(shared, size); err != nil {
		return to.Truncate(oldSize) != nil, err
	}
	if err := part(0, shared); err != nil {
		return true, err
	}
	return true, errors.Join(to.Truncate(size), to.Sync())
}

// discard removes the draft, unless it has become the result.
func (d *draft) discard() {
	d.abandon()
	d.Unlock()
}

// abandon is discard for a process that is about to end. It keeps the lock, so
// that the writer neither starts another step nor reports the closed file.
func (d *draft) abandon() {
	d.Lock()
	if d.file != nil {
		d.file.Close() // Windows removes no open file
		os.Remove(d.file.Name())
	}
}
