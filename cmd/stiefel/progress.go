package main

import (
	"errors"
	"fmt"
	"io"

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
	if p.inRounds && int64(s.Done) <= p.done {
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

// A countedReader shows its position as the progress.
type countedReader struct {
	io.Reader
	console  *console
	position int64
}

func (r *countedReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.position += int64(n)
	r.console.update(func() { r.console.done = r.position })
	return n, err
}

func (r *countedReader) Seek(offset int64, whence int) (int64, error) {
	s, ok := r.Reader.(io.Seeker)
	if !ok {
		return 0, errors.ErrUnsupported
	}
	position, err := s.Seek(offset, whence)
	if err == nil {
		r.position = position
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
