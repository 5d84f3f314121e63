package files

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/printed"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// Read returns the readings of a file, whose format it tells from the content.
// There is at least one, and only text can have more.
func Read(r io.Reader, opts format.Options) ([]format.Reading, error) {
	start, size := extent(r)
	if size > 2*int64(opts.MostEntries()) {
		// Only a file this large can be above the limit. Learn that before
		// taking gigabytes for it.
		dry := opts
		dry.Dry = true
		if _, err := read(r, size, dry); err != nil {
			return nil, err
		}
		if _, err := r.(io.Seeker).Seek(start, io.SeekStart); err != nil {
			return nil, err
		}
	}
	return read(r, size, opts)
}

// extent returns the position in r and the number of bytes after it, which is
// −1 for a stream.
func extent(r io.Reader) (start, size int64) {
	s, ok := r.(io.Seeker)
	if !ok {
		return 0, -1
	}
	start, err := s.Seek(0, io.SeekCurrent)
	if err != nil {
		return 0, -1
	}
	end, err := s.Seek(0, io.SeekEnd)
	if _, back := s.Seek(start, io.SeekStart); err != nil || back != nil || end <= start {
		return 0, -1
	}
	return start, end - start
}

func read(r io.Reader, size int64, opts format.Options) ([]format.Reading, error) {
	in := bufio.NewReaderSize(r, 1<<16)
	head, err := glance(in)
	if err != nil {
		return nil, err
	}
	if len(head) == 0 {
		return nil, errors.New("the file is empty")
	}
	if f := match(binary, head); f != nil {
		return f.Read(format.Source{Reader: in, Size: size}, opts)
	}
	for _, f := range foreign {
		if bytes.HasPrefix(head, []byte(f.magic)) {
			return nil, errors.New("the file is " + f.advice)
		}
	}
	in = lex.Decode(in, head)
	if head, err = glance(in); err != nil {
		return nil, err
	}
	if bytes.IndexByte(head, 0) >= 0 {
		return nil, errors.New("the file is binary, and not .npy")
	}
	head = bytes.Clone(head) // reading overwrites it
	readings, err := match(textual, head).Read(format.Source{Reader: in, Size: -1}, opts)
	if err != nil {
		return nil, printed.Explain(err, head)
	}
	return readings, nil
}

// glance returns the start of a file without consuming it.
func glance(in *bufio.Reader) ([]byte, error) {
	head, err := in.Peek(1024)
	if err == io.EOF {
		err = nil
	}
	return head, err
}

// match returns the first of the formats that a file can have, or nil.
func match(formats []format.Reader, head []byte) format.Reader {
	for _, f := range formats {
		if f.Match(head) {
			return f
		}
	}
	return nil
}
