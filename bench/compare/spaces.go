package main

import (
	"errors"
	"fmt"

	"github.com/orthoframe/orthoframe/bench/internal/markdown"
	"github.com/orthoframe/orthoframe/bench/internal/pair"
	"github.com/orthoframe/orthoframe/stiefel"
)

// spacesFraction is the distance of every pair in the table of spaces.
const spacesFraction = 0.25

// spaces times the logarithm of complex frames, and with a mass matrix, beside the plain one.
func (b *bench) spaces() error {
	return b.spacesTable([][2]int{{40, 10}, {50, 25}, {5000, 5}, {50000, 5}}, [2]int{100000, 10})
}

func (b *bench) spacesTable(complexShapes [][2]int, massShape [2]int) error {
	markdown.Header(b.out, fmt.Sprintf("Log at %g: first / second", spacesFraction), "β", "First", "Second", "Ratio")
	for _, shape := range complexShapes {
		n, p := shape[0], shape[1]
		z := pair.Case{N: n, P: p, Fraction: spacesFraction}.DrawComplex(1)
		x := pair.Case{N: 2 * n, P: 2 * p, Fraction: spacesFraction}.Draw(1)
		name := fmt.Sprintf("Complex %d × %d / real %d × %d", n, p, 2*n, 2*p)
		if err := b.spacesRows(name, func(beta float64) (first, second func() error, err error) {
			return complexCalls(z, x, beta)
		}); err != nil {
			return err
		}
	}
	x := pair.Case{N: massShape[0], P: massShape[1], Fraction: spacesFraction}.Draw(1)
	name := fmt.Sprintf("St(%d,%d): with a tridiagonal M / plain, plus two products with M", massShape[0], massShape[1])
	return b.spacesRows(name, func(beta float64) (first, second func() error, err error) { return massCalls(x, beta) })
}

// spacesRows races two calls in the canonical and in the Euclidean metric.
func (b *bench) spacesRows(name string, calls func(beta float64) (first, second func() error, err error)) error {
	for _, beta := range []float64{stiefel.Canonical, stiefel.Euclidean} {
		var t []float64
		first, second, err := calls(beta)
		if err == nil {
			t, err = b.race.Run(first, second)
		}
		if err != nil {
			return fmt.Errorf("%s at β = %g: %w", name, beta, err)
		}
		markdown.Row(b.out, name, fmt.Sprint(beta), markdown.Time(t[0]), markdown.Time(t[1]), ratio(t[0]/t[1]))
	}
	return nil
}

// complexCalls returns the logarithms of the complex pair z and of the real pair x.
func complexCalls(z, x pair.Pair, beta float64) (first, second func() error, err error) {
	m, err := stiefel.New[float64](z.U.Rows, z.U.Cols/2, beta, &stiefel.Options{Complex: true})
	if err != nil {
		return nil, nil, err
	}
	first, _ = logOn(m, z)
	second, _ = logCall[float64](x, beta, nil)
	return first, second, nil
}

// massCalls poses one problem with a mass matrix and without, and checks that the answers agree.
// The plain call also applies M to both frames, which any method with M must do.
func massCalls(x pair.Pair, beta float64) (first, second func() error, err error) {
	mass := elementMass(x.U.Rows)
	m, err := stiefel.New[float64](x.U.Rows, x.U.Cols, beta, nil)
	if err == nil {
		m, err = m.WithMass(mass)
	}
	if err != nil {
		return nil, nil, err
	}
	first, got := logOn(m, pair.Pair{U: mass.carry(x.U), V: mass.carry(x.V)})
	plain, want := logCall[float64](x, beta, nil)
	if err := errors.Join(first(), plain()); err != nil {
		return nil, nil, err
	}
	mu, mv := x.U.Clone(), x.V.Clone()
	second = func() error { return errors.Join(mass.Mul(mu, x.U), mass.Mul(mv, x.V), plain()) }
	return first, second, agree(wrap(got), wrap(mass.carry(want)))
}

// logOn returns a call of the logarithm on m, and the matrix that it sets.
func logOn(m *stiefel.Manifold[float64], x pair.Pair) (func() error, pair.Matrix) {
	dst := x.U.Clone()
	return func() error {
		_, err := m.Log(dst, x.U, x.V)
		return err
	}, dst
}
