package stiefel

import (
	"slices"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
)

// shareEntries reports whether any two outputs of one call share an entry. Views may
// interleave without that, and safe Go cannot order addresses. So it writes each
// output's number into it, sees whether all are still there, and restores them.
func shareEntries[T mat.Float](w *dense.Work[T], first mat.Dense[T], others []mat.Dense[T], last []T) (shared bool) {
	defer w.Release(w.Mark())
	size := len(last) + first.Rows*first.Cols
	for _, x := range others {
		size += x.Rows * x.Cols
	}
	saved := w.Vector(size)
	eachRow := func(visit func(number T, row, kept []T)) {
		rest := saved
		for k := range len(others) + 2 {
			x := dense.Matrix[T](first)
			if k > len(others) {
				x = *dense.Shape(last, 1, len(last))
			} else if k > 0 {
				x = dense.Matrix[T](others[k-1])
			}
			for i := range x.Rows {
				visit(T(k), x.Row(i), rest[:x.Cols])
				rest = rest[x.Cols:]
			}
		}
	}
	eachRow(func(_ T, row, kept []T) { copy(kept, row) })
	eachRow(func(number T, row, _ []T) {
		for j := range row {
			row[j] = number
		}
	})
	eachRow(func(number T, row, _ []T) {
		shared = shared || slices.ContainsFunc(row, func(x T) bool { return x != number })
	})
	eachRow(func(_ T, row, kept []T) { copy(row, kept) })
	return shared
}
