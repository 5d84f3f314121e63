package raw

import "io"

// A Feed buffers compressed data for package flate, which takes it a byte at a
// time. A bufio.Reader spends more on each, so that it can be unread.
type Feed struct {
	source io.Reader
	data   []byte
	next   int
}

// NewFeed returns a feed that reads the source so many bytes at a time.
func NewFeed(source io.Reader, size int) *Feed {
	return &Feed{source: source, data: make([]byte, 0, max(size, 1))}
}

// ReadByte implements [io.ByteReader].
func (f *Feed) ReadByte() (byte, error) {
	if i := f.next; uint(i) < uint(len(f.data)) {
		f.next = i + 1
		return f.data[i], nil
	}
	return f.refill()
}

func (f *Feed) refill() (byte, error) {
	n, err := io.ReadAtLeast(f.source, f.data[:cap(f.data)], 1)
	if err != nil {
		return 0, err
	}
	f.data, f.next = f.data[:n], 1
	return f.data[0], nil
}

// Read implements [io.Reader].
func (f *Feed) Read(p []byte) (int, error) {
	if f.next == len(f.data) {
		return f.source.Read(p)
	}
	n := copy(p, f.data[f.next:])
	f.next += n
	return n, nil
}
