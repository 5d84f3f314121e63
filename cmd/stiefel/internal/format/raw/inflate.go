package raw

import (
	"archive/zip"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"fmt"
	"io"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// Plausible reports whether so many compressed bytes are an ordinary size for
// the unpacked ones. Measured numbers shrink a few times at most, so memory in
// this proportion is taken without proof that the data is all there.
func Plausible(unpacked, packed int64) bool { return unpacked <= 1<<20+20*packed }

// Inflate reads a block from a compressed stream of the given size. Open returns
// the stream at the start of the block; it must end within padding bytes after
// it. One goroutine inflates while another places the numbers.
func (b Block) Inflate(open func() (io.Reader, error), packed, padding int64, budget *format.Budget) (format.Array, error) {
	const bestRatio = 1032 // deflate spends at least two bits on 258 bytes
	if b.Size() > bestRatio*packed {
		return format.Array{}, fmt.Errorf("the file is damaged: its header promises %d entries, "+
			"which %d compressed bytes cannot hold", b.entries()/b.Shape.Width(), packed)
	}
	if err := b.reserve(budget); err != nil {
		return format.Array{}, err
	}
	if !Plausible(8*int64(b.entries()), packed) {
		buffer := b.buffer()
		if err := b.stream(open, padding, func() []byte { return buffer }, func(tile, []byte) {}); err != nil {
			return format.Array{}, err
		}
	}
	type load struct {
		tile
		data []byte
	}
	const buffers = 8 // enough to inflate on while the other side waits for fresh pages
	free, full := make(chan []byte, buffers), make(chan load, buffers)
	for range min(buffers, 1+b.entries()/tileSize) {
		free <- b.buffer()
	}
	var err error
	go func() {
		defer close(full)
		err = b.stream(open, padding, func() []byte { return <-free }, func(t tile, data []byte) { full <- load{t, data} })
	}()
	p := placer{runs: b.runs(), Type: b.placedType(), result: make([]float64, b.entries()), finite: true}
	for l := range full {
		p.place(l.tile, l.data)
		free <- l.data
	}
	return b.finish(p.result, p.finite, err)
}

// stream reads each tile into a buffer and delivers it. Then it reads to the
// end, which is where a checksum is compared.
func (b Block) stream(open func() (io.Reader, error), padding int64, buffer func() []byte, deliver func(tile, []byte)) error {
	r, err := open()
	if err != nil {
		return err
	}
	var done int64
	for t := range b.runs().tiles(1) {
		data := buffer()
		// Not ReadFull, which drops an error that comes with the last bytes.
		for rest := data[:t.runs*t.length*b.Type.Width]; len(rest) > 0; {
			var n int
			n, err = r.Read(rest)
			rest, done = rest[n:], done+int64(n)
			if err == io.EOF && done < b.Size() {
				return b.CutOff(done)
			} else if err != nil && err != io.EOF {
				return Damage(err)
			}
		}
		deliver(t, data)
	}
	return AtEnd(r, padding)
}

// Damage puts an error from reading or unpacking in plain words. Others pass.
func Damage(err error) error {
	switch err {
	case io.EOF, io.ErrUnexpectedEOF:
		return errors.New("the file is cut off or damaged: its data ends too soon")
	case zlib.ErrChecksum, gzip.ErrChecksum, zip.ErrChecksum:
		return errors.New("the file is damaged: its checksum does not match its data")
	case zlib.ErrHeader, zlib.ErrDictionary, gzip.ErrHeader, zip.ErrFormat:
		return errors.New("the file is damaged: a header within it is invalid")
	}
	if errors.As(err, new(flate.CorruptInputError)) {
		return errors.New("the file is damaged: its compressed data is invalid")
	}
	return err
}
