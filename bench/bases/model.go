package main

import (
	"errors"
	"math"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

type matrix = mat.Dense[float64]

const cells, moments, modes = 200, 40, 4

// basis returns the POD basis of a pulse that travels at a speed set by μ, beside a
// standing wave that grows with μ. As it grows, its mode overtakes those of the pulse.
func basis(mu float64) (matrix, error) {
	snapshots := mat.New[float64](cells, moments)
	for i := range cells {
		for j := range moments {
			x, t := float64(i)/cells, float64(j)/moments
			pulse := (x - 0.2 - (0.15+0.2*mu)*t) / 0.12
			snapshots.Set(i, j, math.Exp(-pulse*pulse)+(0.06+0.5*mu)*math.Sin((3+0.7*mu)*math.Pi*x)*math.Cos(6*math.Pi*t))
		}
	}
	var svd mat.SVD[float64]
	err := svd.Factorize(snapshots)
	return svd.U().View(0, 0, cells, modes), err
}

// sensitivity returns the derivative of the basis's span, by central differences.
func sensitivity(spans *stiefel.Manifold[float64], u matrix, mu float64) (matrix, error) {
	const h = 1e-5
	sum, way := mat.New[float64](cells, modes), mat.New[float64](cells, modes)
	for _, side := range []float64{-1, 1} {
		v, err := basis(mu + side*h)
		if err == nil {
			_, err = spans.Log(way, u, v)
		}
		if err := errors.Join(err, mat.Combine(sum, 1, sum, side/(2*h), way)); err != nil {
			return sum, err
		}
	}
	return sum, nil
}
