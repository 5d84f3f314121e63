package deflate

import (
	"compress/zlib"
	"hash"
	"hash/adler32"
	"io"
)

type zlibReader struct {
	data    *reader
	sum     hash.Hash32
	checked bool
}

// NewZlibReader is [NewReader] for data between zlib's header and its checksum.
func NewZlibReader(source io.Reader) io.Reader {
	r := newReader(source)
	const deflated, widest, dictionary = 8, 7, 1 << 5
	method, flags := r.take(8), r.take(8)
	if method&15 != deflated || method>>4 > widest || flags&dictionary != 0 || (method<<8|flags)%31 != 0 {
		r.fail(zlib.ErrHeader)
	}
	return &zlibReader{data: r, sum: adler32.New()}
}

func (z *zlibReader) Read(p []byte) (int, error) {
	r := z.data
	n, err := r.Read(p)
	z.sum.Write(p[:n])
	if err != io.EOF || z.checked {
		return n, err
	}
	z.checked, r.err = true, nil
	r.align()
	for _, want := range z.sum.Sum(nil) {
		if r.take(8) != int(want) {
			r.fail(zlib.ErrChecksum)
		}
	}
	r.fail(io.EOF)
	return n, r.err
}
