package mat

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
)

// rowNorm returns the ∞-norm: the largest sum of magnitudes in a row.
func rowNorm[T Float](a *dense.Matrix[T]) (norm float64) {
	for i := range a.Rows {
		norm = max(norm, sumAbs(a.Row(i)))
	}
	return norm
}

// rowSums returns the least and the largest sum of magnitudes in a row.
func rowSums[T Float](a *dense.Matrix[T]) (least, norm float64) {
	least = math.Inf(1)
	for i := range a.Rows {
		sum := sumAbs(a.Row(i))
		least, norm = min(least, sum), max(norm, sum)
	}
	return least, norm
}

func sumAbs[T Float](x []T) float64 {
	var even, odd float64 // two sums overlap their additions
	for ; len(x) >= 2; x = x[2:] {
		even += math.Abs(float64(x[0]))
		odd += math.Abs(float64(x[1]))
	}
	if len(x) == 1 {
		even += math.Abs(float64(x[0]))
	}
	return even + odd
}
