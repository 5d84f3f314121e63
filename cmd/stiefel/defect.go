package main

import (
	"math"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/mat"
)

// cross returns xᵀy, which is all Inf if it overflows. It works on a band of rows
// at a time, so as not to copy a tall x.
func cross(x, y matrix) matrix {
	const band = 1024
	sum, part := mat.New[float64](x.Cols, y.Cols), mat.New[float64](x.Cols, y.Cols)
	for i := 0; i < x.Rows; i += band {
		rows := min(band, x.Rows-i)
		err := mat.Mul(part, x.View(i, 0, rows, x.Cols).Transpose(), y.View(i, 0, rows, y.Cols))
		for k, entry := range part.Data {
			if sum.Data[k] += entry; err != nil {
				sum.Data[k] = math.Inf(1)
			}
		}
	}
	return sum
}

// defect returns max |xᵀx − I|.
func defect(x matrix) (largest float64) {
	gram := cross(x, x)
	for i := range gram.Rows {
		gram.Data[i*gram.Stride+i]--
	}
	for _, entry := range gram.Data {
		largest = max(largest, math.Abs(entry))
	}
	return largest
}

// worstDefect is the largest defect in a list, or Inf if its matrices are wide.
func worstDefect(a format.Array) (worst float64) {
	if a.Rows < a.Cols {
		return math.Inf(1)
	}
	for i := range a.Count {
		worst = max(worst, defect(a.At(i)))
	}
	return worst
}
