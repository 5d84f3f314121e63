package mat

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
)

// Float is the set of element types.
type Float interface{ ~float32 | ~float64 }

// Dense is a row-major view of a matrix: entry (i, j) is Data[i*Stride+j].
// It is passed by value like a slice, and copies share their storage.
//
// Stride must be at least Cols, and Data must reach the last entry. Otherwise
// functions return [ErrShape], and the methods that reach entries panic, as they
// do for an index out of range. They ignore the Stride of a single row.
//
// Its fields are those of gonum's blas64.General, so
// mat.Dense[float64](g.RawMatrix()) converts without a copy.
type Dense[T Float] struct {
	Rows, Cols int
	Data       []T
	Stride     int
}

// New returns a zero matrix. Like make, it panics if a size is negative or too large.
func New[T Float](rows, cols int) Dense[T] {
	if rows < 0 || cols < 0 || cols > 0 && rows > math.MaxInt/cols {
		panic("mat: size out of range")
	}
	return Dense[T](*dense.New[T](rows, cols))
}

// Identity returns a matrix with ones on its diagonal: for rows ≥ cols, the
// frame of the first coordinate axes. It panics as New does.
func Identity[T Float](rows, cols int) Dense[T] {
	m := New[T](rows, cols)
	m.raw().AddDiagonal(1)
	return m
}

// FromRows returns a matrix with a copy of the rows, which must be of one length.
func FromRows[T Float](rows [][]T) (Dense[T], error) {
	if len(rows) == 0 {
		return Dense[T]{}, fault.New(ErrShape, "mat: rows is empty")
	}
	cols := len(rows[0])
	for i, row := range rows {
		if len(row) != cols {
			return Dense[T]{}, fault.New(ErrShape, "mat: rows[", i, "] has length ", len(row), ", but rows[0] has ", cols)
		}
	}
	m := New[T](len(rows), cols)
	for i, row := range rows {
		copy(m.Row(i), row)
	}
	if err := m.raw().Check("mat: rows"); err != nil {
		return Dense[T]{}, err
	}
	return m, nil
}

// At returns entry (i, j). It panics if an index is out of range.
func (m Dense[T]) At(i, j int) T { return m.Row(i)[j] }

// Set sets entry (i, j). It panics if an index is out of range.
func (m Dense[T]) Set(i, j int, x T) { m.Row(i)[j] = x }

// Row returns row i, which shares m's storage. It panics if i is out of range.
func (m Dense[T]) Row(i int) []T {
	if i < 0 || i >= m.Rows {
		panic("mat: row out of range")
	}
	if m.Stride < m.Cols && m.Rows > 1 {
		panic("mat: Stride is less than Cols")
	}
	return m.Data[i*m.Stride : len(m.Data) : len(m.Data)][:m.Cols:m.Cols]
}

// View returns the rows × cols block whose first entry is (i, j), which shares
// m's storage. It panics if the block does not lie within m.
func (m Dense[T]) View(i, j, rows, cols int) Dense[T] {
	if min(i, j, rows, cols) < 0 || rows > m.Rows-i || cols > m.Cols-j {
		panic("mat: view out of range")
	}
	m.mustHold(i+rows, cols)
	return Dense[T](*m.raw().View(i, j, rows, cols))
}

// Clone returns a copy of m with storage of its own.
func (m Dense[T]) Clone() Dense[T] {
	m.mustHold(m.Rows, m.Cols)
	c := New[T](m.Rows, m.Cols)
	c.raw().Copy(m.raw())
	return c
}

// Transpose returns mᵀ, with storage of its own.
func (m Dense[T]) Transpose() Dense[T] {
	t := New[T](m.Cols, m.Rows)
	for i := range m.Rows {
		for j, x := range m.Row(i) {
			t.Data[j*t.Stride+i] = x
		}
	}
	return t
}

// mustHold panics as Row does, unless m's first rows × cols block is empty or its rows are sound.
func (m Dense[T]) mustHold(rows, cols int) {
	if rows > 0 && cols > 0 {
		m.Row(rows - 1)
	}
}

func (m *Dense[T]) raw() *dense.Matrix[T] { return (*dense.Matrix[T])(m) }
