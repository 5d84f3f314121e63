package main

import (
	"errors"
	"time"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// quadratic returns the cost tr(UᵀAUN) − 2·tr(UᵀB), for symmetric A and N, on the public API alone.
func quadratic(a, n, b mat.Dense[float64]) stiefel.Cost[float64] {
	au, aun := b.Clone(), b.Clone()
	return func(gradient, u mat.Dense[float64]) (value float64, err error) {
		err = errors.Join(mat.Mul(au, a, u), mat.Mul(aun, au, n), mat.Combine(gradient, 2, aun, -2, b))
		for i := range u.Rows {
			left, right := aun.Row(i), b.Row(i)
			for j, x := range u.Row(i) {
				value += x * (left[j] - 2*right[j])
			}
		}
		return value, err
	}
}

// minimizeCall minimises the quadratic cost, for the inputs start, A, N and B. It records the
// counts, and as "own" the fewest seconds that a call spent outside the cost.
func minimizeCall(r request, inputs []mat.Dense[float64], record figures) (call, error) {
	start, cost := inputs[0], quadratic(inputs[1], inputs[2], inputs[3])
	var inCost time.Duration
	timed := func(gradient, u mat.Dense[float64]) (float64, error) {
		begin := time.Now()
		value, err := cost(gradient, u)
		inCost += time.Since(begin)
		return value, err
	}
	dst := start.Clone()
	m, err := stiefel.New[float64](start.Rows, start.Cols, r.Beta, nil)
	return func() (mat.Dense[float64], error) {
		inCost = 0
		begin := time.Now()
		found, err := m.Minimize(dst, start, timed)
		own := (time.Since(begin) - inCost).Seconds()
		if least, known := record["own"]; !known || own < least {
			record["own"] = own
		}
		record["iterations"], record["evaluations"] = float64(found.Iterations), float64(found.Evaluations)
		return dst, err
	}, err
}

// productCall multiplies two matrices as the solvers do, without the checks of mat.Mul.
func productCall(_ request, inputs []mat.Dense[float64], _ figures) (call, error) {
	var work dense.Work[float64]
	dst := mat.New[float64](inputs[0].Rows, inputs[1].Cols)
	c, a, b := dense.Of(dst), dense.Of(inputs[0]), dense.Of(inputs[1])
	return func() (mat.Dense[float64], error) {
		work.Mul(c, a, b)
		return dst, nil
	}, nil
}
