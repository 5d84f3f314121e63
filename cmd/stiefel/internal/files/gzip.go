package files

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/raw"
)

func isGzip(head []byte) bool { return bytes.HasPrefix(head, []byte("\x1f\x8b")) }

// readGzip returns the readings of the file within.
func readGzip(content format.Content, opts format.Options) ([]format.Reading, error) {
	// Gzip declares no size that can be trusted, and text this short cannot be
	// above the limit of entries.
	u := newUnpacker(content, 2*int64(opts.MostEntries()))
	readings, err := read(u, opts, false)
	if opts.Budget.Err() != nil {
		return nil, err
	}
	// Damage shows as a bad number long before the checksum tells the cause.
	const patience = 1 << 26
	if _, damage := io.CopyN(io.Discard, u, patience); damage != nil && damage != io.EOF {
		return nil, damage
	}
	return readings, err
}

// An unpacker reads gzip data. As soon as that grows implausibly, it unpacks all
// of it once without keeping any, so that refusing it takes no memory.
type unpacker struct {
	content  format.Content
	packed   *io.SectionReader
	in       *bufio.Reader // of packed
	r        gzip.Reader
	limit    int64 // of data that has shrunk more than is plausible
	size     int64 // unpacked so far
	measured bool  // or being measured by this unpacker
	err      error
}

func newUnpacker(content format.Content, limit int64) *unpacker {
	u := &unpacker{content: content, packed: format.From(content, 0), limit: limit}
	u.in = bufio.NewReaderSize(u.packed, 1<<16)
	u.err = u.nextMember()
	return u
}

// nextMember starts on the next of the files that were joined, or returns io.EOF.
// Tape archivers and dd pad the last with zeros, which gunzip ignores too.
func (u *unpacker) nextMember() error {
	for {
		ahead, err := u.in.Peek(max(u.in.Buffered(), 1))
		if len(ahead) == 0 {
			return err
		}
		if ahead[0] != 0 {
			break
		}
		u.in.Discard(len(ahead) - len(bytes.TrimLeft(ahead, "\x00")))
	}
	err := u.r.Reset(u.in)
	u.r.Multistream(false)
	return raw.Damage(err)
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.err != nil {
		return 0, u.err
	}
	for n == 0 && len(p) > 0 && u.err == nil {
		n, err = u.r.Read(p)
		u.err = raw.Damage(err)
		if err == io.EOF {
			u.err = u.nextMember()
		}
	}
	u.size += int64(n)
	switch consumed, _ := u.packed.Seek(0, io.SeekCurrent); {
	case u.err != nil || raw.Plausible(u.size, consumed):
	case u.size > u.limit:
		u.err = fmt.Errorf("the file unpacks to more than the limit of %d bytes; if it is sound, unpack it first", u.limit)
	case !u.measured:
		trial := newUnpacker(u.content, u.limit)
		u.measured, trial.measured = true, true
		_, u.err = io.Copy(io.Discard, trial)
	}
	return n, u.err
}

// cutGzip returns path without the extension .gz, and whether it had that.
func cutGzip(path string) (string, bool) {
	if extension := filepath.Ext(path); strings.EqualFold(extension, ".gz") {
		return strings.TrimSuffix(path, extension), true
	}
	return path, false
}

// gzipped returns write with its output compressed. Digits hardly repeat, so
// more effort than the least gains little.
func gzipped(write func(io.Writer) error) func(io.Writer) error {
	return func(out io.Writer) error {
		buffered := bufio.NewWriterSize(out, 1<<16)
		w, _ := gzip.NewWriterLevel(buffered, gzip.BestSpeed)
		if err := write(w); err != nil {
			return err
		}
		w.Close() // buffered keeps its error
		return buffered.Flush()
	}
}
