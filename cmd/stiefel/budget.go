package main

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/npy"
)

// A budget is the memory for reading one file.
type budget struct {
	room     int64
	perEntry int64 // bytes, at the peak
	size     int64 // of the file, or 0 if that is not known
	declared bool  // its header gives the number of entries
}

func (c *call) budgetFor(source io.Reader) budget {
	// Numbers of unknown count go to a store that doubles, and the smaller stores leave gaps.
	b := budget{room: max(c.room(), trifle), perEntry: 32}
	b.size, _ = regularSize(source)
	if f, ok := source.(io.ReaderAt); ok && b.size > 0 {
		head := make([]byte, 128)
		f.ReadAt(head, 0) // a fault will show when the file is read
		if b.declared = (npy.Format{}).Match(head); b.declared {
			if b.perEntry = 8; bytes.Contains(head, []byte("True")) { // Fortran's order takes a copy
				b.perEntry = 16
			}
		}
	}
	return b
}

// entries returns the most that can be read.
func (b budget) entries() int {
	most := b.room / b.perEntry
	if b.declared && b.size <= most { // a header that declares more is at fault, not the memory
		return format.MaxEntries
	}
	return int(min(most, format.MaxEntries))
}

// stopped reports whether some reading of the file failed for want of memory.
func (b budget) stopped(readings []format.Reading, err error) bool {
	if b.entries() == format.MaxEntries {
		return false
	}
	_, tooLarge := format.Options{Limit: b.entries()}.Entries(b.entries() + 1)
	is := func(err error) bool { return err != nil && strings.Contains(err.Error(), tooLarge.Error()) }
	return is(err) || slices.ContainsFunc(readings, func(r format.Reading) bool { return is(r.Err) })
}

// shortage is the error for a file whose reading stopped at the given position.
func (b budget) shortage(position int64) error {
	room := float64(b.room)
	need := room * float64(b.size) / float64(max(position, 1))
	if b.declared {
		need = float64(b.size / 8 * b.perEntry)
	}
	if need <= room {
		return fmt.Errorf("not enough memory: reading it needs more than the %s at hand", amount(room))
	}
	return fmt.Errorf("not enough memory: reading it needs about %s, and %s is at hand", amount(need), amount(room))
}

// A lineGuard stops at a line of text too long for the memory at hand. The text
// reader holds its first lines whole and cut into cells, at far more than 8 bytes each.
type lineGuard struct {
	io.ReadSeeker
	room, need       int64 // bytes; the need is that of the current line
	started, notText bool
}

func (g *lineGuard) Read(p []byte) (int, error) {
	const perByte, perCell = 12, 300 // as measured on tables of a few long rows
	n, err := g.ReadSeeker.Read(p)
	line := p[:n]
	if !g.started {
		g.started, g.notText = true, npy.Format{}.Match(line) || files.JSON.Match(bytes.TrimPrefix(line, []byte("\ufeff")))
	}
	if g.notText {
		return n, err
	}
	if end := bytes.LastIndexAny(line, "\n\r"); end >= 0 {
		g.need, line = 0, line[end+1:]
	}
	for i, c := range line {
		if g.need += perByte; isSeparator(c) && i > 0 && !isSeparator(line[i-1]) {
			g.need += perCell
		}
	}
	if g.need > g.room {
		return 0, fmt.Errorf("not enough memory: reading one of its lines needs more than the %s at hand", amount(float64(g.room)))
	}
	return n, err
}

func isSeparator(c byte) bool { return c == ' ' || c == ',' || c == '\t' || c == ';' }
