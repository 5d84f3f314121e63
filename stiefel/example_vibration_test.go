package stiefel_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// The three lowest modes of a string of 50 masses are the eigenvectors of the stiffness
// matrix K = tridiag(−1, 2, −1). They minimise Σ (p − j)·uⱼᵀKuⱼ over frames.
func ExampleManifold_Minimize_vibration() {
	const n, p = 50, 3
	stiffness := mat.New[float64](n, n)
	for i := range n {
		stiffness.Set(i, i, 2)
		if i > 0 {
			stiffness.Set(i, i-1, -1)
			stiffness.Set(i-1, i, -1)
		}
	}
	cost := func(gradient, u mat.Dense[float64]) (value float64, err error) {
		err = mat.Mul(gradient, stiffness, u)
		for i := range n {
			for j := range p {
				weighted := float64(p-j) * gradient.At(i, j)
				value += u.At(i, j) * weighted
				gradient.Set(i, j, 2*weighted)
			}
		}
		return value, err
	}

	m, err := stiefel.New[float64](n, p, stiefel.Canonical, nil)
	if err != nil {
		log.Fatal(err)
	}
	u := mat.New[float64](n, p)
	if err := m.Random(u, rand.NewPCG(1, 2)); err != nil {
		log.Fatal(err)
	}
	minimum, err := m.Minimize(u, u, cost)
	if err != nil {
		log.Fatal(err)
	}

	var exact float64
	for j := range p {
		exact += float64(p-j) * (2 - 2*math.Cos(float64(j+1)*math.Pi/(n+1)))
	}
	fmt.Printf("found %.9f, exact %.9f\n", minimum.Value, exact)
	// Output: found 0.075751790, exact 0.075751790
}
