package market

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// An entry is one line of a coordinate file. Its row and column count from 0.
type entry struct {
	i, j  int
	parts [2]float64
}

// readSparse reads real entries that come with their places.
func readSparse(lines *lex.Lines, h header, opts format.Options) (*format.Sparse, error) {
	store, err := format.NewSparseStore(h.shape.Rows, h.shape.Cols, 1, opts)
	if err == nil && h.shape.List {
		err = errors.New("the file is a list of sparse matrices, and only one can be read")
	}
	if err != nil {
		return nil, lex.ErrorAt(lines.Number(), "%w", err)
	}
	return store.Matrix(), h.eachEntry(lines, func(e entry) error { return store.Add(e.i, e.j, e.parts[0]) })
}

// readComplexCoordinates reads complex entries that come with their places, into
// a dense array. That is allocated only once the whole file has proved sound.
func readComplexCoordinates(lines *lex.Lines, h header, opts format.Options) (format.Array, error) {
	total, err := opts.Entries(h.shape.Rows, h.shape.Cols, 2)
	if err != nil {
		return format.Array{}, lex.ErrorAt(lines.Number(), "%w", err)
	}
	store, err := format.NewSparseStore(h.shape.Rows, 2*h.shape.Cols, 1, opts)
	if err != nil {
		return format.Array{}, err
	}
	err = h.eachEntry(lines, func(e entry) error {
		if err := store.Add(e.i, 2*e.j, e.parts[0]); err != nil {
			return err
		}
		return store.Add(e.i, 2*e.j+1, e.parts[1])
	})
	if err != nil || opts.Dry {
		return format.Array{}, err
	}
	if err := opts.Budget.Take(8*int64(total), format.ForArray); err != nil {
		return format.Array{}, err
	}
	a := h.newArray()
	for _, e := range store.Matrix().Entries {
		sum := &a.Data[int(e.Row)*a.Cols+int(e.Col)]
		if *sum += e.Value; math.IsInf(*sum, 0) {
			return format.Array{}, fmt.Errorf("the entries at (%d, %d) add up to %v, which is not a finite number", e.Row+1, e.Col/2+1, *sum)
		}
	}
	return a, nil
}

// eachEntry calls add for the entry on each line, and for its mirror image.
func (h header) eachEntry(lines *lex.Lines, add func(entry) error) error {
	var triangle triangle
	for count := 0; ; {
		text, err := lines.Next()
		switch {
		case err == io.EOF && count < h.listed:
			return lex.ErrorAt(lines.Number(), "%w", format.CutOff(h.listed, int64(count)))
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		}
		if text, _, _ = strings.Cut(text, "%"); strings.TrimSpace(text) == "" {
			continue
		}
		if count++; count > h.listed {
			return lex.ErrorAt(lines.Number(), "the file goes on after the %d entries that its header promises", h.listed)
		}
		e, err := h.parseEntry(text)
		if err == nil {
			err = add(e)
		}
		if err == nil && h.mirror != 0 {
			err = triangle.mirror(h, e, add)
		}
		if err != nil {
			return lex.ErrorAt(lines.Number(), "%w", err)
		}
	}
}

func (h header) parseEntry(text string) (e entry, err error) {
	var fields [4]string
	count := 0
	for field := range strings.FieldsSeq(text) {
		if count < len(fields) {
			fields[count] = field
		}
		count++
	}
	i, rowOK := lex.Size(fields[0])
	j, colOK := lex.Size(fields[1])
	switch {
	case count != 2+h.shape.Width() || !rowOK || !colOK:
		return e, fmt.Errorf("%s is not a row, a column and %s", lex.Excerpt(text), lex.Plural(h.shape.Width(), "number"))
	case i < 1 || i > h.shape.Rows || j < 1 || j > h.shape.Cols:
		return e, fmt.Errorf("entry (%d, %d) is outside the matrix of %d × %d", i, j, h.shape.Rows, h.shape.Cols)
	}
	e.i, e.j = i-1, j-1
	for part, field := range fields[2:count] {
		x, _, ok := lex.Number(field)
		if !ok || strings.Contains(field, ",") {
			return e, fmt.Errorf("the entry %s", lex.Fault(field))
		}
		e.parts[part] = x
	}
	return e, nil
}

// A triangle records on which sides of the diagonal a file with a symmetry has
// entries. Either side will do, but with both each entry would count twice.
type triangle struct{ lower, upper bool }

// mirror adds the mirror image of e, unless it is on the diagonal.
func (t *triangle) mirror(h header, e entry, add func(entry) error) error {
	t.lower, t.upper = t.lower || e.i > e.j, t.upper || e.i < e.j
	switch m := h.mirrors(); {
	case t.lower && t.upper:
		return errors.New("the file has entries on both sides of the diagonal, and its first line says that it stores one triangle")
	case e.i != e.j:
		return add(entry{e.j, e.i, [2]float64{m[0] * e.parts[0], m[1] * e.parts[1]}})
	case h.hermitian && e.parts[1] != 0:
		return unrealDiagonal(e.i)
	case h.mirror < 0 && e.parts != [2]float64{}:
		return nonzeroDiagonal(e.i)
	}
	return nil
}
