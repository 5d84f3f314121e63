package main

import (
	"math"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/mat"
)

// A gauge measures how far matrices with one number of columns are from frames and tangents.
type gauge struct{ product matrix }

func newGauge(columns int) gauge { return gauge{mat.New[float64](columns, columns)} }

// cross lends xᵀy, which is all Inf if it overflows.
func (g gauge) cross(x, y matrix) matrix {
	if mat.TMul(g.product, x, y) != nil {
		for k := range g.product.Data {
			g.product.Data[k] = math.Inf(1)
		}
	}
	return g.product
}

// defect returns max |xᵀx − I|.
func (g gauge) defect(x matrix) (largest float64) {
	gram := g.cross(x, x)
	for i := range gram.Rows {
		gram.Data[i*gram.Stride+i]--
	}
	for _, entry := range gram.Data {
		largest = max(largest, math.Abs(entry))
	}
	return largest
}

// isNearlyFrame reports whether ‖xᵀx − I‖₂ ≤ nearDefect. The nearest frame to any
// other matrix says little of it.
func (g gauge) isNearlyFrame(x matrix) bool {
	var eigen mat.SymEigen[float64]
	return g.defect(x) <= nearDefect && eigen.Factorize(g.product) == nil &&
		!slices.ContainsFunc(eigen.Values(), func(value float64) bool { return math.Abs(value) > nearDefect })
}

// excess returns the largest entry and the norm of the part of x that is not
// tangent at u: sym(uᵀx), or for subspaces uᵀx.
func (g gauge) excess(u, x matrix, subspace bool) (largest, norm float64) {
	inner := g.cross(u, x)
	for i := range inner.Rows {
		for j, entry := range inner.Row(i) {
			if !subspace {
				entry = entry/2 + inner.At(j, i)/2
			}
			largest, norm = max(largest, math.Abs(entry)), math.Hypot(norm, entry)
		}
	}
	return largest, norm
}

// worstDefect is the largest defect in a list, or Inf if its matrices are wide.
func worstDefect(a format.Array) (worst float64) {
	if a.Rows < a.Cols {
		return math.Inf(1)
	}
	g := newGauge(a.Cols)
	for i := range a.Count {
		worst = max(worst, g.defect(a.At(i)))
	}
	return worst
}
