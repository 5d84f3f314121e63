package files

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/printed"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// Read returns the readings of a file, whose format it tells from the content.
// There is at least one, and only text can have more. Unless r can seek and is
// an [io.ReaderAt], a binary file is held in memory while it is read. A file
// that does not fit the budget gets a [format.Shortage].
func Read(r io.Reader, opts format.Options) ([]format.Reading, error) {
	readings, err := read(r, opts, true)
	if shortage := opts.Budget.Err(); shortage != nil {
		return nil, shortage // even if some reading fits, as it may be the wrong one
	}
	return readings, err
}

func read(r io.Reader, opts format.Options, outermost bool) ([]format.Reading, error) {
	start, size := extent(r)
	in := bufio.NewReaderSize(r, bufferSize)
	head, err := glance(in)
	switch f := match(binary, head); {
	case err != nil:
		return nil, err
	case len(head) == 0:
		return nil, errors.New("the file is empty")
	case isGzip(head) && outermost:
		return readGzip(contentOf(r, start, size, in, opts.Budget), opts)
	case f != nil:
		return readAs(f, format.Source{Content: contentOf(r, start, size, in, opts.Budget)}, opts)
	}
	for _, f := range foreign {
		if bytes.HasPrefix(head, []byte(f.magic)) {
			return nil, errors.New("the file is " + f.advice)
		}
	}
	if size > 2*int64(opts.MostEntries()) {
		// Only a text this large can be above the limit. Learn that before
		// taking gigabytes for it.
		dry := opts
		dry.Dry = true
		if _, err := readText(in, dry); err != nil {
			return nil, err
		}
		if _, err := r.(io.Seeker).Seek(start, io.SeekStart); err != nil {
			return nil, err
		}
		in.Reset(r)
	}
	return readText(in, opts)
}

const bufferSize = 1 << 16

func readText(in *bufio.Reader, opts format.Options) ([]format.Reading, error) {
	head, err := glance(in)
	if err != nil {
		return nil, err
	}
	in = lex.Decode(in, head)
	if head, err = glance(in); err != nil {
		return nil, err
	}
	if bytes.IndexByte(head, 0) >= 0 {
		return nil, errors.New("the file is binary, and not .npy, .npz or a MAT-file")
	}
	head = bytes.Clone(head) // reading overwrites it
	f := match(textual, head)
	if f != JSON { // which alone is not read by lines
		in = bufio.NewReader(&lineGuard{text: in, budget: opts.Budget})
	}
	readings, err := readAs(f, format.Source{Reader: in}, opts)
	if err != nil {
		return nil, printed.Explain(err, head)
	}
	return readings, nil
}

// readAs reads a file of a known format, for which a name must make sense.
func readAs(f format.Reader, in format.Source, opts format.Options) ([]format.Reading, error) {
	if opts.Variable != "" && !slices.Contains(named, f) {
		return nil, fmt.Errorf("the file has no variable %s; only MAT-files, .npz and Octave's text have names", lex.Excerpt(opts.Variable))
	}
	readings, err := f.Read(in, opts)
	if err == nil && f != CSV && !opts.Dry && readings[0].Sparse == nil { // CSV selects as it reads
		if opts.Glimpse != nil {
			*opts.Glimpse = readings[0].Glimpse()
		}
		err = opts.Selection.Apply(&readings[0], opts.Budget)
	}
	if err != nil {
		return nil, err
	}
	return readings, nil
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
