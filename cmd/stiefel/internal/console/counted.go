package console

import (
	"io"
	"sync/atomic"
)

// Reading returns a reader with the abilities of source, whose bytes are shown as the
// progress. Share returns the part that has been read, or 1 if that is not known.
func (c *Console) Reading(source io.Reader) (counted io.Reader, share func() float64) {
	size, _ := RegularSize(source)
	c.show(progress{task: "reading", total: size, inBytes: true})
	r := &countedReader{source: source, console: c, size: size}
	if f, ok := source.(seekable); ok {
		return countedFile{r, f}, r.share
	}
	return r, r.share
}

type countedReader struct {
	source  io.Reader
	console *Console
	size    int64 // or 0 if that is not known
	done    atomic.Int64
}

func (r *countedReader) Read(p []byte) (int, error) { return r.count(r.source.Read(p)) }

func (r *countedReader) count(n int, err error) (int, error) {
	done := r.done.Add(int64(n))
	if r.size > 0 {
		done = min(done, r.size) // an archive is read in parts, some of them twice
	}
	r.console.update(func() { r.console.done = done })
	return n, err
}

// share returns the part that has been read, or 1 if that is not known.
func (r *countedReader) share() float64 {
	if done := r.done.Load(); 0 < done && done < r.size {
		return float64(done) / float64(r.size)
	}
	return 1
}

type seekable interface {
	io.Seeker
	io.ReaderAt
}

// A countedFile is a countedReader that can be read in any order.
type countedFile struct {
	*countedReader
	file seekable
}

func (f countedFile) ReadAt(p []byte, offset int64) (int, error) {
	return f.count(f.file.ReadAt(p, offset))
}

func (f countedFile) Seek(offset int64, whence int) (int64, error) {
	position, err := f.file.Seek(offset, whence)
	if err == nil {
		f.done.Store(position)
	}
	return position, err
}

// Writing returns a writer whose bytes are shown as the progress.
func (c *Console) Writing(w io.Writer) io.Writer {
	c.show(progress{task: "writing", inBytes: true})
	return countedWriter{w, c}
}

type countedWriter struct {
	io.Writer
	console *Console
}

func (w countedWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	w.console.Finish(n)
	return n, err
}
