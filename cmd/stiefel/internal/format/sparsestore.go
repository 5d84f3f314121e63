package format

import (
	"errors"
	"fmt"
)

// ErrComplexSparse is the error for a complex matrix where a sparse one is allowed.
var ErrComplexSparse = errors.New("the sparse matrix is complex, and only a real one can be read")

// A SparseStore collects the entries of a sparse matrix up to the limit, and
// within the budget. It drops zeros. In a dry run it only checks the entries.
type SparseStore struct {
	matrix Sparse
	opts   Options
	base   int
	count  int
}

// NewSparseStore returns an empty store. In messages, rows and columns count from base.
func NewSparseStore(rows, cols, base int, opts Options) (*SparseStore, error) {
	switch {
	case min(rows, cols) < 1:
		return nil, errors.New("the matrix is empty")
	case max(rows, cols) > MaxEntries:
		return nil, fmt.Errorf("the sparse matrix is above the limit of %d rows or columns", MaxEntries)
	}
	return &SparseStore{matrix: Sparse{Rows: rows, Cols: cols}, opts: opts, base: base}, nil
}

// Reserve makes room for n entries in all.
func (s *SparseStore) Reserve(n int) error {
	const entrySize = 16
	if err := s.opts.Budget.Take(entrySize*int64(n), ForNumbers); err != nil {
		return err
	}
	s.matrix.Entries = append(make([]Entry, 0, n), s.matrix.Entries...)
	return nil
}

// Add appends the entry in row i and column j, which count from 0.
func (s *SparseStore) Add(i, j int, x float64) error {
	m := &s.matrix
	switch {
	case i < 0 || i >= m.Rows || j < 0 || j >= m.Cols:
		return fmt.Errorf("entry (%d, %d) is outside the matrix of %d × %d", i+s.base, j+s.base, m.Rows, m.Cols)
	case isGap(x):
		return fmt.Errorf("entry (%d, %d) is %v, which is not a finite number", i+s.base, j+s.base, x)
	case x == 0:
		return nil
	}
	s.count++
	if limit := s.opts.MostEntries(); s.count > limit {
		return tooLarge(limit)
	}
	if s.opts.Dry {
		return nil
	}
	if n := len(m.Entries); n == cap(m.Entries) {
		if err := s.Reserve(min(max(2*n, 64), s.opts.MostEntries())); err != nil {
			return err
		}
	}
	m.Entries = append(m.Entries, Entry{int32(i), int32(j), x})
	return nil
}

// Matrix returns the entries that were added.
func (s *SparseStore) Matrix() *Sparse { return &s.matrix }

// OnlySparse is [Only] for a sparse matrix.
func OnlySparse(s *Sparse, err error) ([]Reading, error) {
	if err != nil {
		return nil, err
	}
	return []Reading{{Sparse: s}}, nil
}
