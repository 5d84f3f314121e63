// Package precise is matrix arithmetic in math/big, the reference for golden
// tables and tests. It shares no code with the library, and its results are the
// same bits on every machine. Operands are never modified.
package precise

import (
	"math"
	"math/big"
)

// Precision is the least number of bits in an entry.
const Precision = 256

// Matrix is a list of rows.
type Matrix [][]*big.Float

// Number returns x, exactly.
func Number(x float64) *big.Float { return big.NewFloat(x).SetPrec(Precision) }

// Build returns the matrix whose entries f gives, row by row.
func Build(rows, cols int, f func(i, j int) *big.Float) Matrix {
	m := make(Matrix, rows)
	for i := range m {
		m[i] = make([]*big.Float, cols)
		for j := range m[i] {
			m[i][j] = f(i, j)
		}
	}
	return m
}

// From returns the matrix whose finite entries f gives, row by row.
func From(rows, cols int, f func(i, j int) float64) Matrix {
	return Build(rows, cols, func(i, j int) *big.Float { return Number(f(i, j)) })
}

// Identity returns the first cols columns of the identity.
func Identity(rows, cols int) Matrix {
	return From(rows, cols, func(i, j int) float64 {
		if i == j {
			return 1
		}
		return 0
	})
}

// Round returns the nearest float64 to each entry.
func (a Matrix) Round() [][]float64 {
	rows := make([][]float64, len(a))
	for i, row := range a {
		for _, x := range row {
			nearest, _ := x.Float64()
			rows[i] = append(rows[i], nearest)
		}
	}
	return rows
}

// T returns aᵀ.
func (a Matrix) T() Matrix {
	return Build(len(a[0]), len(a), func(i, j int) *big.Float { return a[j][i] })
}

// Add returns a + b.
func (a Matrix) Add(b Matrix) Matrix {
	return Build(len(a), len(a[0]), func(i, j int) *big.Float { return add(a[i][j], b[i][j]) })
}

// Scale returns c·a.
func (a Matrix) Scale(c *big.Float) Matrix {
	return Build(len(a), len(a[0]), func(i, j int) *big.Float { return new(big.Float).Mul(c, a[i][j]) })
}

// Mul returns a·b.
func (a Matrix) Mul(b Matrix) Matrix {
	return Build(len(a), len(b[0]), func(i, j int) *big.Float {
		sum := new(big.Float)
		for k, x := range a[i] {
			sum = add(sum, new(big.Float).Mul(x, b[k][j]))
		}
		return sum
	})
}

// add returns x + y. Package big aligns the two exactly, which for a term far
// below the other's last bit would cost memory and change nothing.
func add(x, y *big.Float) *big.Float {
	if x.Sign() != 0 && y.Sign() != 0 {
		switch gap, bits := int64(x.MantExp(nil))-int64(y.MantExp(nil)), int64(max(x.Prec(), y.Prec()))+2; {
		case gap > bits:
			return x
		case gap < -bits:
			return y
		}
	}
	return new(big.Float).Add(x, y)
}

// Square returns the square of the Frobenius norm.
func (a Matrix) Square() *big.Float {
	sum := Number(0)
	for _, row := range a {
		for _, x := range row {
			sum = add(sum, new(big.Float).Mul(x, x))
		}
	}
	return sum
}

// magnitude returns an e with ‖a‖ < 2^e.
func (a Matrix) magnitude() int {
	square := a.Square()
	if square.Sign() == 0 {
		return math.MinInt32
	}
	return square.MantExp(nil)/2 + 1
}

// Exp returns the exponential of a square matrix: a Taylor series for a/2ˢ,
// squared s times. Once a square is far beyond the range of float64, in either
// direction, it stands for the result.
func (a Matrix) Exp() Matrix {
	const (
		small = 8       // the series runs on a norm below 2^−small
		far   = 1 << 15 // an exponent from which no hump of float64 entries returns
	)
	n, s := len(a), max(0, a.magnitude()+small)
	// The squarings magnify errors by 2ˢ for a normal matrix, and more for others.
	bits := Precision + 2*s
	x := a.Scale(new(big.Float).SetMantExp(Number(1), -s).SetPrec(uint(bits)))
	sum, term := Identity(n, n).Add(x), x
	for k := 2; term.magnitude() > -bits; k++ {
		term = term.Mul(x).Scale(new(big.Float).SetPrec(uint(bits)).Quo(Number(1), Number(float64(k))))
		sum = sum.Add(term)
	}
	for range s {
		if e := sum.magnitude(); e > far || e < -far {
			break
		}
		sum = sum.Mul(sum)
	}
	return sum
}
