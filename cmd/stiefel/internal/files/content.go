package files

import (
	"fmt"
	"io"
	"sync"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// contentOf returns the rest of r, which has the given extent, in any order.
// Rest is the same bytes as a stream.
func contentOf(r io.Reader, start, size int64, rest io.Reader, budget *format.Budget) format.Content {
	if at, ok := r.(io.ReaderAt); ok && size >= 0 {
		return section{io.NewSectionReader(at, start, size)}
	}
	return &spool{source: rest, budget: budget}
}

type section struct{ *io.SectionReader }

func (s section) Reach(n int64) (int64, error) { return min(n, s.Size()), nil }

const (
	chunkSize = 1 << 18
	// maxSpool is room for the largest matrix, with its headers and small neighbours.
	maxSpool = 8*format.MaxEntries + 1<<26
)

// A spool keeps as much of a stream as has been asked for. It grows by chunks,
// which are never copied.
type spool struct {
	sync.Mutex
	source io.Reader
	budget *format.Budget
	chunks [][]byte
	size   int64
	err    error // of the source
}

func (s *spool) Reach(n int64) (int64, error) {
	s.Lock()
	defer s.Unlock()
	for s.size < n && s.err == nil {
		if s.size == int64(len(s.chunks))*chunkSize {
			if s.err = s.budget.Take(chunkSize, format.ForStream); s.err != nil {
				break
			}
			s.chunks = append(s.chunks, make([]byte, chunkSize))
		}
		var got int
		got, s.err = s.source.Read(s.chunks[len(s.chunks)-1][s.size%chunkSize:])
		s.size += int64(got)
		if s.size > maxSpool {
			s.err = fmt.Errorf("the stream is above the limit of %d bytes; pass it as an unpacked file", int64(maxSpool))
		}
	}
	if s.size < n && s.err != io.EOF {
		return s.size, s.err
	}
	return min(n, s.size), nil
}

func (s *spool) ReadAt(p []byte, offset int64) (n int, err error) {
	if offset < 0 {
		return 0, io.ErrUnexpectedEOF
	}
	end, err := s.Reach(offset + int64(len(p)))
	s.Lock()
	defer s.Unlock()
	for at := offset; at < end; at = offset + int64(n) {
		n += copy(p[n:end-offset], s.chunks[at/chunkSize][at%chunkSize:])
	}
	if n < len(p) && err == nil {
		err = io.EOF
	}
	return n, err
}
