package files

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/octave"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/memory"
)

// Variables returns the names in the MAT-file, .npz archive or Octave text at
// path, with or without gzip. A caller asks before it replaces the file: any name but
// [format.Written] would be lost. There are no names, and no error, if path does
// not exist, is no regular file, or has another format. An error means that the
// file may hold variables that cannot be listed, as one of version 7.3 does.
func Variables(path string) ([]string, error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
		return nil, nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return variables(f, true)
}

func variables(r io.Reader, outermost bool) ([]string, error) {
	start, size := extent(r)
	in := bufio.NewReaderSize(r, bufferSize)
	head, err := glance(in)
	if err != nil {
		return nil, err
	}
	content := contentOf(r, start, size, in, format.NewBudget(memory.Room()))
	if isGzip(head) && outermost {
		return variables(newUnpacker(content, 2*format.MaxEntries), false)
	}
	if lister, ok := match(binary, head).(format.Lister); ok {
		return lister.Variables(content)
	}
	if match(textual, head) == (octave.Format{}) {
		return octave.Variables(in)
	}
	if bytes.HasPrefix(head, []byte(hdf5Magic)) || bytes.HasPrefix(head, []byte(octaveMagic)) {
		return nil, errors.New("the file is in a binary format of Octave's, whose variables cannot be listed")
	}
	return nil, nil
}
