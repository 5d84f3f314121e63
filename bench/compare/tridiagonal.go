package main

import (
	"math"

	"github.com/orthoframe/orthoframe/bench/internal/pair"
)

// A tridiagonal is a symmetric matrix M. Entry i of beside joins rows i − 1 and i,
// so its first and last entries are 0.
type tridiagonal struct{ diagonal, beside []float64 }

// elementMass returns the mass matrix of linear elements on an uneven mesh of n inner nodes.
func elementMass(n int) tridiagonal {
	width := func(element int) float64 { return 1 + math.Sin(float64(element))/2 }
	m := tridiagonal{make([]float64, n), make([]float64, n+1)}
	for i := range n {
		m.diagonal[i] = (width(i) + width(i+1)) / 3
		if i > 0 {
			m.beside[i] = width(i) / 6
		}
	}
	return m
}

// Mul sets dst = M·x in one pass.
func (m tridiagonal) Mul(dst, x pair.Matrix) error {
	row := func(a pair.Matrix, i int) []float64 { return a.Data[i*a.Stride:][:x.Cols] }
	for i, d := range m.diagonal {
		out, above, here, below := row(dst, i), row(x, max(i-1, 0)), row(x, i), row(x, min(i+1, x.Rows-1))
		left, right := m.beside[i], m.beside[i+1]
		for j := range out {
			out[j] = left*above[j] + d*here[j] + right*below[j]
		}
	}
	return nil
}

// carry returns R⁻¹·x, where M = RᵀR and R is upper bidiagonal. That map takes
// plain frames and tangents to those of M, and keeps every length.
func (m tridiagonal) carry(x pair.Matrix) pair.Matrix {
	n := x.Rows
	pivot, upper := make([]float64, n), make([]float64, n+1) // Rᵢᵢ and Rᵢ₋₁,ᵢ
	for i := range n {
		pivot[i] = math.Sqrt(m.diagonal[i] - upper[i]*upper[i])
		upper[i+1] = m.beside[i+1] / pivot[i]
	}
	y := x.Clone()
	for i := n - 1; i >= 0; i-- {
		here, below := y.Row(i), y.Row(min(i+1, n-1))
		for j := range here {
			here[j] = (here[j] - upper[i+1]*below[j]) / pivot[i]
		}
	}
	return y
}
