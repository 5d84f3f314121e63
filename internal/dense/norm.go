package dense

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/kernel"
)

// Dot returns the sum of the products of m's and x's entries.
func (m *Matrix[T]) Dot(x *Matrix[T]) float64 {
	if m.gapless() && x.gapless() {
		return float64(kernel.Dot(m.Data[:m.Rows*m.Cols], x.Data))
	}
	var sum float64
	for i := range m.Rows {
		sum += float64(kernel.Dot(m.Row(i), x.Row(i)))
	}
	return sum
}

// Norm returns the Frobenius norm, whatever the size of the entries.
func (m *Matrix[T]) Norm() float64 {
	// Between these bounds no square that matters has left the range of float32.
	if square := m.Dot(m); square > 1e-30 && square < 1e37 {
		return math.Sqrt(square)
	}
	largest := m.MaxAbs()
	if largest == 0 || math.IsInf(largest, 0) {
		return largest
	}
	var sum float64
	for i := range m.Rows {
		for _, x := range m.Row(i) {
			scaled := float64(x) / largest
			sum += scaled * scaled
		}
	}
	return largest * math.Sqrt(sum)
}

// MaxAbs returns the largest magnitude of an entry, or NaN if one is NaN.
func (m *Matrix[T]) MaxAbs() float64 {
	var largest float64
	for i := range m.Rows {
		for _, x := range m.Row(i) {
			if size := math.Abs(float64(x)); size > largest {
				largest = size
			} else if math.IsNaN(size) {
				return size
			}
		}
	}
	return largest
}

// Normalize sets m ← x/unit for the power of two that brings the largest entry
// near 1, so that sums and squares stay in range. The unit and its reciprocal
// are normal numbers. x may be m.
func (m *Matrix[T]) Normalize(x *Matrix[T]) (unit T) {
	limit := 1022
	if kernel.Single[T]() {
		limit = 126
	}
	_, exponent := math.Frexp(x.MaxAbs())
	unit = T(math.Ldexp(1, min(max(exponent, -limit), limit)))
	m.Scale(1/unit, x)
	return unit
}

// Trace returns the sum of the diagonal.
func (m *Matrix[T]) Trace() float64 {
	var sum float64
	for i := range min(m.Rows, m.Cols) {
		sum += float64(m.Data[i*m.Stride+i])
	}
	return sum
}
