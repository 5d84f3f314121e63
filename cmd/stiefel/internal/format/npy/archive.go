package npy

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"math"
	"strings"
	"time"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/raw"
)

// Archive reads and writes .npz files: zip archives with a .npy file for each variable.
type Archive struct{}

// Match looks for the first member of a zip archive, or for the end of an empty one.
func (Archive) Match(head []byte) bool {
	return bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("PK\x05\x06"))
}

// Read returns the one reading of the variable that opts names, or of the only matrix.
func (Archive) Read(in format.Source, opts format.Options) ([]format.Reading, error) {
	size, err := in.Content.Reach(math.MaxInt64)
	if err != nil {
		return nil, err
	}
	members, variables, err := list(in.Content, size, opts.Budget)
	if err != nil {
		return nil, err
	}
	if isSparse(members) {
		return format.OnlySparse(readSparse(members, opts))
	}
	i, err := format.Choose(variables, opts.Variable)
	if err != nil {
		return nil, err
	}
	a, err := members[i].read(in.Content, size, opts)
	return format.Only(a, variables[i].Blame(err))
}

// Variables names the members of an archive, also those that are not arrays.
func (Archive) Variables(content format.Content) (names []string, err error) {
	size, err := content.Reach(math.MaxInt64)
	if err != nil {
		return nil, err
	}
	archive, err := openArchive(content, size, nil)
	if err != nil {
		return nil, err
	}
	for _, f := range archive.File {
		names = append(names, strings.TrimSuffix(f.Name, ".npy"))
	}
	return names, nil
}

// A member is a .npy file in an archive.
type member struct {
	*zip.File
	header
}

// maxHeaders bounds the bytes of all headers together, which compress to nearly nothing.
const maxHeaders = 256 * format.MaxVariables

// list reads the header of each member.
func list(content io.ReaderAt, size int64, budget *format.Budget) (members []member, variables []format.Variable, err error) {
	archive, err := openArchive(content, size, budget)
	if err != nil {
		return nil, nil, err
	}
	var headers int64
	for _, f := range archive.File {
		name, ok := strings.CutSuffix(f.Name, ".npy")
		if !ok || strings.HasPrefix(name, "__MACOSX/") {
			continue
		}
		v := format.Variable{Name: name}
		_, h, err := open(f)
		if err != nil {
			return nil, nil, v.Blame(err)
		}
		headers += h.length
		if headers > maxHeaders {
			return nil, nil, format.ErrManyVariables
		}
		v.Kind, v.Advice = h.refusal()
		v.Sizes, v.Numeric = h.sizes, v.Kind == "" || strings.IndexAny(strings.TrimLeft(h.descr, "<>=|"), "cf") == 0
		v.Nested = h.descr == "" || strings.Contains(h.descr, "O") // records, or pickled objects
		if err := budget.Take(v.Footprint(), format.ForNames); err != nil {
			return nil, nil, err
		}
		members, variables = append(members, member{f, h}), append(variables, v)
	}
	if len(members) == 0 {
		err = errors.New("the file is a zip archive with no .npy file in it, such as .xlsx; save the matrix as .npy or CSV")
	}
	return members, variables, err
}

// open returns a member at the start of its entries.
func open(f *zip.File) (io.Reader, header, error) {
	const encrypted = 1
	if f.Flags&encrypted != 0 || f.Method != zip.Store && f.Method != zip.Deflate {
		return nil, header{}, errors.New("it is encrypted, or compressed by another method than deflate; save it with numpy.savez")
	}
	r, err := f.Open()
	if err != nil {
		return nil, header{}, raw.Damage(err)
	}
	h, err := readHeader(r)
	return r, h, raw.Damage(err)
}

// read returns the array of a member of an archive with the given size.
func (m member) read(content io.ReaderAt, size int64, opts format.Options) (format.Array, error) {
	b, err := m.block(opts, func(n int64) (int64, error) { return int64(min(uint64(n), m.UncompressedSize64)), nil })
	if err != nil {
		return format.Array{}, err
	}
	offset, err := m.DataOffset()
	if err != nil || m.CompressedSize64 > uint64(size-offset) || m.Method == zip.Store && m.CompressedSize64 != m.UncompressedSize64 {
		return format.Array{}, errors.New("the file is damaged: the size of the member is not what the archive declares")
	}
	if m.Method == zip.Deflate {
		return b.Inflate(func() (io.Reader, error) {
			r, _, err := open(m.File)
			return r, err
		}, int64(m.CompressedSize64), 0, opts.Budget)
	}
	// The tiles are read out of order, so the checksum takes a pass of its own.
	checked := make(chan error)
	go func() { checked <- m.check() }()
	a, err := b.ReadAt(content, offset+m.length, opts.Budget)
	return a, cmp.Or(<-checked, err)
}

// check compares the checksum of a member.
func (m member) check() error {
	r, err := m.Open()
	for buffer := make([]byte, 1<<17); err == nil; {
		if _, err = r.Read(buffer); err == io.EOF {
			return nil
		}
	}
	return raw.Damage(err)
}

// Write writes the one variable [format.Written] uncompressed, as numpy.savez does.
func (Archive) Write(w *bufio.Writer, a format.Array) {
	fixed := time.Date(1980, 1, 1, 12, 0, 0, 0, time.UTC) // so that the same result gives the same file
	archive := zip.NewWriter(w)
	member, err := archive.CreateHeader(&zip.FileHeader{Name: format.Written + ".npy", Modified: fixed})
	if err != nil {
		return // it is that of w
	}
	entries := bufio.NewWriterSize(member, w.Size())
	Format{}.Write(entries, a)
	entries.Flush()
	archive.Close()
}
