package stiefel_test

import (
	"fmt"
	"log"
	"math"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// A lumpedMass is a diagonal mass matrix.
type lumpedMass []float64

func (m lumpedMass) Mul(dst, x mat.Dense[float64]) error {
	for i, weight := range m {
		for j, entry := range x.Row(i) {
			dst.Set(i, j, weight*entry)
		}
	}
	return nil
}

// beamModes returns the lowest bending modes of a simply supported beam of length 1, whose
// right half is stiffer than its left by the given factor, and its mass matrix. The mesh is
// finest at the left. The modes solve K·u = λ·M·u, and are scaled so that UᵀMU = I.
func beamModes(n, p int, stiffness float64) (mat.Dense[float64], lumpedMass) {
	node := func(i int) float64 { return math.Pow(float64(i)/float64(n+1), 2) }
	mass := make(lumpedMass, n)
	for i := range mass {
		mass[i] = (node(i+2) - node(i)) / 2
	}
	// The bending energy is ‖C·√M·u‖², where each row of C is a weighted second difference.
	c := mat.New[float64](n, n)
	for i := range n {
		weight := 1 / math.Sqrt(mass[i])
		if node(i+1) > 0.5 {
			weight *= math.Sqrt(stiffness)
		}
		left, right := 1/(node(i+1)-node(i)), 1/(node(i+2)-node(i+1))
		for k, entry := range []float64{left, -left - right, right} {
			if j := i + k - 1; 0 <= j && j < n {
				c.Set(i, j, weight*entry/math.Sqrt(mass[j]))
			}
		}
	}
	var svd mat.SVD[float64]
	if err := svd.Factorize(c); err != nil {
		log.Fatal(err)
	}
	u := mat.New[float64](n, p)
	for j := range p {
		sign := math.Copysign(1, svd.V().At(0, n-1-j)) // each mode rises from the left end
		for i := range n {
			u.Set(i, j, sign*svd.V().At(i, n-1-j)/math.Sqrt(mass[i]))
		}
	}
	return u, mass
}

// The modes of a beam at four stiffnesses give those at a fifth. Orthonormalising
// them without the mass matrix, as plain frames would require, mixes the modes.
func ExampleManifold_WithMass_beam() {
	const n, p = 60, 3
	truth, mass := beamModes(n, p, 2.5)
	plain, err := stiefel.New[float64](n, p, stiefel.Canonical, nil)
	if err != nil {
		log.Fatal(err)
	}
	weighted, err := plain.WithMass(mass)
	if err != nil {
		log.Fatal(err)
	}

	for _, c := range []struct {
		name string
		m    *stiefel.Manifold[float64]
	}{{"with M", weighted}, {"ignoring M", plain}} {
		stiffnesses := []float64{1, 2, 3, 4}
		bases := make([]mat.Dense[float64], len(stiffnesses))
		for i, stiffness := range stiffnesses {
			bases[i], _ = beamModes(n, p, stiffness)
			// With M, the modes are a frame already, and this changes nothing.
			if err := c.m.Nearest(bases[i], bases[i]); err != nil {
				log.Fatal(err)
			}
		}
		var curve stiefel.Curve[float64]
		if _, err := c.m.Interpolate(&curve, bases, stiffnesses, stiefel.Smooth); err != nil {
			log.Fatal(err)
		}
		u := mat.New[float64](n, p)
		if err := curve.At(u, 2.5); err != nil {
			log.Fatal(err)
		}

		// The error is the angle in M's inner product, which does not depend on a mode's scale.
		fmt.Printf("%-10s", c.name)
		for j := range p {
			var cross, square float64
			for i, weight := range mass {
				cross += weight * u.At(i, j) * truth.At(i, j)
				square += weight * u.At(i, j) * u.At(i, j)
			}
			fmt.Printf(" %.4f", math.Acos(min(cross/math.Sqrt(square), 1)))
		}
		fmt.Println()
	}
	// Output:
	// with M     0.0007 0.0009 0.0022
	// ignoring M 0.1065 0.1670 0.1366
}
