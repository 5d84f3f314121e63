package stiefel_test

import (
	"fmt"
	"log"
	"math"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

const cells, modes = 100, 4

// simulate solves uₜ + speed·uₓ = 0.02·uₓₓ on [0, 1] for a pulse, by central
// differences, and returns a snapshot in each column.
func simulate(speed float64) mat.Dense[float64] {
	const snapshots, steps, dx, dt = 25, 20, 1.0 / cells, 0.001
	u, next := make([]float64, cells), make([]float64, cells)
	for i := range u {
		u[i] = math.Exp(-math.Pow((float64(i)*dx-0.25)/0.06, 2))
	}
	history := mat.New[float64](cells, snapshots)
	for step := range snapshots * steps {
		for i := 1; i < cells-1; i++ {
			next[i] = u[i] + dt*(0.02*(u[i+1]-2*u[i]+u[i-1])/(dx*dx)-speed*(u[i+1]-u[i-1])/(2*dx))
			history.Set(i, step/steps, next[i])
		}
		u, next = next, u
	}
	return history
}

// pod returns the leading left singular vectors of the snapshots.
func pod(snapshots mat.Dense[float64]) mat.Dense[float64] {
	var svd mat.SVD[float64]
	if err := svd.Factorize(snapshots); err != nil {
		log.Fatal(err)
	}
	return svd.U().View(0, 0, cells, modes)
}

// projectionError returns the share of the snapshots that lies outside the basis.
func projectionError(basis, snapshots mat.Dense[float64]) float64 {
	kept := mat.New[float64](modes, snapshots.Cols)
	if err := mat.Mul(kept, basis.Transpose(), snapshots); err != nil {
		log.Fatal(err)
	}
	square := func(x mat.Dense[float64]) (sum float64) {
		for _, value := range x.Data {
			sum += value * value
		}
		return sum
	}
	return math.Sqrt(1 - square(kept)/square(snapshots))
}

// Reduced bases of an advection–diffusion equation, computed at four speeds, give
// a basis for a speed that was left out.
func ExampleManifold_Interpolate() {
	m, err := stiefel.New[float64](cells, modes, stiefel.Canonical, nil)
	if err != nil {
		log.Fatal(err)
	}
	speeds := []float64{0.3, 0.5, 0.9, 1.1}
	bases := make([]mat.Dense[float64], len(speeds))
	for i, speed := range speeds {
		bases[i] = pod(simulate(speed))
		// The SVD leaves each column's sign arbitrary.
		if _, err := m.AlignSigns(bases[i], bases[i], bases[max(i-1, 0)]); err != nil {
			log.Fatal(err)
		}
	}
	var curve stiefel.Curve[float64]
	if _, err := m.Interpolate(&curve, bases, speeds, stiefel.Smooth); err != nil {
		log.Fatal(err)
	}
	basis := mat.New[float64](cells, modes)
	if err := curve.At(basis, 0.72); err != nil {
		log.Fatal(err)
	}

	truth := simulate(0.72)
	fmt.Printf("nearest basis %.4f\n", projectionError(bases[2], truth))
	fmt.Printf("interpolated  %.4f\n", projectionError(basis, truth))
	fmt.Printf("best possible %.4f\n", projectionError(pod(truth), truth))
	// Output:
	// nearest basis 0.0634
	// interpolated  0.0459
	// best possible 0.0457
}
