package npy

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/raw"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// isSparse recognizes the members that scipy.sparse.save_npz writes.
func isSparse(members []member) bool {
	has := func(name, descr string) bool {
		return slices.ContainsFunc(members, func(m member) bool { return m.Name == name && strings.HasSuffix(m.descr, descr) })
	}
	return has("format.npy", "S3") && has("shape.npy", "") && has("data.npy", "")
}

// A sparseArchive reads those members. After an error it gives empty ones.
type sparseArchive struct {
	members []member
	opts    format.Options
	err     error // the first
}

// A part is a member with its numbers, in the order of the file.
type part struct {
	header
	numbers []float64
}

// at returns the entry with the given indices.
func (p part) at(index ...int) float64 {
	offset := 0
	for axis := range index {
		if p.fortran {
			axis = len(index) - 1 - axis
		}
		offset = offset*p.sizes[axis] + index[axis]
	}
	return p.numbers[offset]
}

// readSparse returns the matrix of an archive that isSparse.
func readSparse(members []member, opts format.Options) (*format.Sparse, error) {
	switch {
	case !opts.Sparse:
		return nil, errors.New("the file is a sparse matrix from SciPy; save its toarray()")
	case opts.Variable != "":
		return nil, fmt.Errorf("the file is one sparse matrix from SciPy, so it has no variable %s", lex.Excerpt(opts.Variable))
	}
	a := &sparseArchive{members: members, opts: opts}
	layout, shape := a.layout(), a.integers("shape")
	if a.err != nil {
		return nil, a.err
	} else if len(shape) != 2 {
		return nil, fmt.Errorf("the sparse array is not a matrix: its shape has length %d", len(shape))
	}
	store, err := format.NewSparseStore(raw.Index(shape[0]), raw.Index(shape[1]), 0, opts)
	if err != nil {
		return nil, err
	}
	switch layout {
	case "csr", "csc":
		err = a.addLines(store, layout == "csc")
	case "coo":
		err = a.addCoordinates(store)
	case "dia":
		err = a.addDiagonals(store)
	case "bsr":
		err = a.addBlocks(store)
	default:
		err = fmt.Errorf("the sparse matrix has the unknown format %s; save its tocsr()", lex.Excerpt(layout))
	}
	return store.Matrix(), err
}

// read calls consume at the entries of a member, which must read them all.
func (a *sparseArchive) read(name string, axes int, consume func(io.Reader, header) error) {
	if a.err != nil {
		return
	}
	for _, m := range slices.Backward(a.members) { // of several with one name, the last counts
		if m.Name != name+".npy" {
			continue
		}
		r, h, err := open(m.File)
		if err == nil && len(h.sizes) != axes {
			err = fmt.Errorf("the file is damaged: the number of axes is %d, and not %d", len(h.sizes), axes)
		}
		if err == nil {
			err = cmp.Or(consume(r, h), raw.AtEnd(r, 0))
		}
		if err != nil {
			a.err = fmt.Errorf("member %s: %w", m.Name, err)
		}
		return
	}
	a.err = fmt.Errorf("the file is damaged: the sparse matrix lacks its member %s.npy", name)
}

// layout returns the three letters that name the format.
func (a *sparseArchive) layout() string {
	var letters [3]byte
	a.read("format", 0, func(r io.Reader, _ header) error {
		_, err := io.ReadFull(r, letters[:])
		return raw.Damage(err)
	})
	return string(letters[:])
}

// part reads a member of real numbers.
func (a *sparseArchive) part(name string, axes int, integers bool) (p part) {
	a.read(name, axes, func(r io.Reader, h header) (err error) {
		if kind, advice := h.refusal(); kind != "" {
			return fmt.Errorf("the data is %s; %s", kind, advice)
		}
		t, isComplex := h.numberType()
		count := 0
		switch {
		case integers && t.Kind == 'f':
			return errors.New("the file is damaged: the data is not integers")
		case isComplex:
			return format.ErrComplexSparse
		case !slices.Contains(h.sizes, 0):
			if count, err = a.opts.Entries(h.sizes...); err != nil {
				return err
			}
		}
		p.header = h
		p.numbers, err = t.ReadSequence(r, count, a.opts.Budget)
		return err
	})
	return p
}

func (a *sparseArchive) integers(name string) []float64 { return a.part(name, 1, true).numbers }

func (a *sparseArchive) values(axes int) part { return a.part("data", axes, false) }

func (a *sparseArchive) structure() raw.Compressed {
	return raw.Compressed{Pointers: a.integers("indptr"), Indices: a.integers("indices")}
}
