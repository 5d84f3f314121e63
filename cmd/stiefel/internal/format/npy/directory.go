package npy

import (
	"archive/zip"
	"cmp"
	"errors"
	"io"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// A directory is an archive whose list of members is being read. Package zip
// keeps all of that list, at several times its size in the file.
type directory struct {
	io.ReaderAt
	budget *format.Budget
	size   int64 // read so far
	err    error
	done   bool
}

func (d *directory) ReadAt(p []byte, offset int64) (int, error) {
	if !d.done && d.err == nil {
		d.size += int64(len(p))
		if d.size > maxHeaders {
			d.err = format.ErrManyVariables
		} else {
			d.err = d.budget.Take(8*int64(len(p)), format.ForNames)
		}
	}
	if d.err != nil {
		return 0, d.err
	}
	return d.ReaderAt.ReadAt(p, offset)
}

func openArchive(content io.ReaderAt, size int64, budget *format.Budget) (*zip.Reader, error) {
	d := &directory{ReaderAt: content, budget: budget}
	archive, err := zip.NewReader(d, size)
	d.done = true
	if err != nil && err != zip.ErrInsecurePath { // nothing is extracted
		return nil, cmp.Or(d.err, errors.New("the zip archive is cut off or damaged: the list of its members is missing or invalid"))
	}
	if len(archive.File) > format.MaxVariables {
		return nil, format.ErrManyVariables
	}
	return archive, nil
}
