package main

import (
	"fmt"
	"io"
	"sync/atomic"

	"github.com/orthoframe/orthoframe/stiefel"
)

// A progress is how far one task has come.
type progress struct {
	task        string
	done, total int64 // a total of 0 is not known
	inBytes     bool
	inRounds    bool // the task goes through its parts again and again, as a mean does
	round       int
	iteration   int
	residual    float64
}

func (p *progress) follow(s stiefel.Step) {
	if s.Iteration > 0 {
		p.iteration, p.residual = s.Iteration, s.Residual
		return
	}
	if p.inRounds && int64(s.Done) < p.done {
		p.round++
	}
	p.done, p.total = int64(s.Done), int64(s.Total)
}

func (p progress) String() string {
	text := p.task
	if p.inRounds {
		text += fmt.Sprint(", round ", p.round+1)
	}
	switch {
	case p.inBytes && p.total > 0:
		text += ", " + amount(float64(p.done)) + " of " + amount(float64(p.total))
	case p.inBytes:
		text += ", " + amount(float64(p.done))
	case p.total > 1:
		text += fmt.Sprintf(", %d of %d", p.done, p.total)
	case p.iteration > 0:
		text += fmt.Sprintf(", iteration %d, residual %.1e", p.iteration, p.residual)
	}
	return text
}

// A countedReader shows the bytes that have been read as the progress.
type countedReader struct {
	source  io.Reader
	console *console
	size    int64 // or 0 if that is not known
	done    atomic.Int64
}

func newCountedReader(source io.Reader, console *console) *countedReader {
	size, _ := regularSize(source)
	console.show(progress{task: "reading", total: size, inBytes: true})
	return &countedReader{source: source, console: console, size: size}
}

// reader returns r with the abilities of its source.
func (r *countedReader) reader() io.Reader {
	if f, ok := r.source.(seekable); ok {
		return countedFile{r, f}
	}
	return r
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

// A countedWriter shows the bytes written as the progress.
type countedWriter struct {
	io.Writer
	console *console
}

func (w countedWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	w.console.finish(n)
	return n, err
}
