package main

import (
	"fmt"
	"math"
	"math/big"

	"github.com/orthoframe/orthoframe/internal/golden"
	"github.com/orthoframe/orthoframe/internal/precise"
)

func exponentials() (cases []golden.Exponential) {
	add := func(name string, a precise.Matrix) {
		cases = append(cases, golden.Exponential{Name: name, A: a.Round(), Exp: a.Exp().Round()})
	}
	literal := func(rows ...[]float64) precise.Matrix {
		return precise.From(len(rows), len(rows), func(i, j int) float64 { return rows[i][j] })
	}
	src := newSource(1)
	// These scales call for every degree, and then for squarings.
	for _, exponent := range []int{-30, -9, -5, -3, -2, -1, 1, 3} {
		add(fmt.Sprint("uniform times 2^", exponent), times(math.Ldexp(1, exponent), src.uniform(5, 5)))
	}
	add("order 1", literal([]float64{2.25}))
	add("order 12", src.uniform(12, 12))
	add("skew", times(8, src.skew(6)))
	x := src.uniform(6, 6)
	add("symmetric", times(4, x.Add(x.T())))
	add("Jordan block", literal([]float64{-3, 1, 0}, []float64{0, -3, 1}, []float64{0, 0, -3}))
	add("lower triangle with close rates", literal([]float64{-7, 0, 0}, []float64{40, -7 + 0x1p-20, 0}, []float64{3, -90, 2}))
	add("Markov generator", literal([]float64{-30, 29, 1}, []float64{0.5, -0.75, 0.25}, []float64{0, 12, -12}))
	return cases
}

func rotations() (cases []golden.Rotation) {
	src := newSource(2)
	for _, c := range []struct {
		name   string
		order  int
		angles []float64
	}{
		{"order 1", 1, []float64{}},
		{"identity", 3, []float64{0}},
		{"plane", 2, []float64{1}},
		{"space", 3, []float64{2.5}},
		{"tiny", 4, []float64{1e-9, 3e-13}},
		{"far below rounding", 3, []float64{1e-40}},
		{"tiny beside large", 5, []float64{1e-10, 2}},
		{"repeated", 6, []float64{0.8, 0.8, 0.8}},
		{"nearly repeated", 5, []float64{1.9, 1.9 + 1e-9}},
		{"right angles", 4, []float64{math.Pi / 2, math.Pi / 2}},
		{"equal sines", 4, []float64{0.5, math.Pi - 0.5}},
		{"plane near a half turn", 2, []float64{math.Pi - 1e-12}},
		{"near a half turn", 5, []float64{math.Pi - 1e-4, 1}},
		{"nearer a half turn", 5, []float64{math.Pi - 1e-10, 1e-10}},
		{"two near half turns", 4, []float64{math.Pi - 1e-3, math.Pi - 3e-3}},
		{"many fixed axes", 8, []float64{1.2}},
		{"spread", 13, []float64{0.01, 0.4, 1.1, 1.7, 2.4, 3}},
	} {
		blocks := times(0, precise.Identity(c.order, c.order))
		for k, angle := range c.angles {
			blocks[2*k+1][2*k] = precise.Number(angle)
		}
		z := src.rotation(c.order)
		x := z.Mul(blocks).Mul(z.T())
		x = x.Add(times(-1, x.T()))
		cases = append(cases, golden.Rotation{Name: c.name, Angles: c.angles, X: x.Round(), R: x.Exp().Round()})
	}
	return cases
}

func geodesics() (cases []golden.Geodesic) {
	src := newSource(3)
	lengths := []float64{1.4, 0.6, 1.4, 1e-6, 1, 0.05}
	for _, shape := range [][2]int{{2, 1}, {5, 1}, {2, 2}, {4, 4}, {3, 2}, {7, 5}, {6, 3}, {7, 2}, {11, 4}} {
		for _, beta := range []float64{0.1, 0.3, 0.5, 1, 2.5} {
			cases = append(cases, src.geodesic(shape[0], shape[1], beta, lengths[len(cases)%len(lengths)]))
		}
	}
	return cases
}

// geodesic works in a full basis F = [U U⊥], where for Δ = F·[A; B]
//
//	Exp(U, Δ) = F·exp([2βA −Bᵀ; B 0])·E·exp((1 − 2β)A).
//
// The larger spectral norm of that generator and of A is just below length.
func (s source) geodesic(n, p int, beta, length float64) golden.Geodesic {
	f, e, w := s.rotation(n), precise.Identity(n, p), s.skew(n)
	generator := precise.Build(n, n, func(i, j int) *big.Float {
		if min(i, j) >= p {
			return precise.Number(0)
		}
		return w[i][j]
	})
	a := e.T().Mul(w).Mul(e)
	generator = generator.Add(e.Mul(times(beta, times(2, a)).Add(times(-1, a))).Mul(e.T()))

	size := spectralBound(generator)
	if other := spectralBound(a); other.Cmp(size) > 0 {
		size = other
	}
	scale := new(big.Float).Quo(precise.Number(length), size)
	generator, a, velocity := generator.Scale(scale), a.Scale(scale), w.Mul(e).Scale(scale)

	square := new(big.Float).Mul(precise.Number(beta), a.Square())
	distance, _ := square.Sqrt(square.Add(square, velocity[p:].Square())).Float64()
	return golden.Geodesic{
		Name:     fmt.Sprintf("St(%d,%d) beta %g length %g", n, p, beta, length),
		Beta:     beta,
		U:        f.Mul(e).Round(),
		Delta:    f.Mul(velocity).Round(),
		V:        f.Mul(generator.Exp()).Mul(e).Mul(a.Add(times(beta, times(-2, a))).Exp()).Round(),
		Distance: distance,
	}
}

// spectralBound returns ‖x⁶⁴‖^(1/64) in the Frobenius norm, which for a skew x
// is at least its spectral norm and at most a few hundredths more.
func spectralBound(x precise.Matrix) *big.Float {
	const squarings = 6
	for range squarings {
		x = x.Mul(x)
	}
	bound := x.Square()
	for range squarings + 1 {
		bound.Sqrt(bound)
	}
	return bound
}
