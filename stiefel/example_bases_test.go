package stiefel_test

import (
	"fmt"
	"log"
	"math"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// Two bases of one plane are apart as frames, but equal as subspaces. Between
// two planes, the distance is the norm of their principal angles.
func ExampleNewGrassmann() {
	m, err := stiefel.NewGrassmann[float64](3, 2, nil)
	if err != nil {
		log.Fatal(err)
	}
	sin, cos := math.Sincos(0.3)
	plane := mat.Identity[float64](3, 2)
	swapped := mat.Dense[float64]{Rows: 3, Cols: 2, Stride: 2, Data: []float64{0, 1, 1, 0, 0, 0}}
	tilted := mat.Dense[float64]{Rows: 3, Cols: 2, Stride: 2, Data: []float64{1, 0, 0, cos, 0, sin}}
	for _, other := range []mat.Dense[float64]{swapped, tilted} {
		distance, err := m.Distance(plane, other)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.4f\n", distance)
	}
	// Output:
	// 0.0000
	// 0.3000
}

// An SVD has returned the two modes in the other order, and one of them negated.
func ExampleManifold_Align() {
	m, err := stiefel.New[float64](3, 2, stiefel.Canonical, nil)
	if err != nil {
		log.Fatal(err)
	}
	sin, cos := math.Sincos(0.1)
	reference := mat.Identity[float64](3, 2)
	basis := mat.Dense[float64]{Rows: 3, Cols: 2, Stride: 2, Data: []float64{0, -1, cos, 0, sin, 0}}

	turn := mat.New[float64](2, 2)
	if err := m.Align(basis, turn, basis, reference, stiefel.ByOrder); err != nil {
		log.Fatal(err)
	}
	distance, err := m.Distance(basis, reference)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("turn", turn.Row(0), turn.Row(1))
	fmt.Printf("distance %.4f\n", distance)
	// Output:
	// turn [0 1] [-1 0]
	// distance 0.1000
}

// The direction of a unit vector in the plane depends on a speed and a temperature.
// Five measurements give it for a pair of values that was not measured.
func ExampleManifold_Fit() {
	m, err := stiefel.New[float64](2, 1, stiefel.Canonical, nil)
	if err != nil {
		log.Fatal(err)
	}
	angle := func(site []float64) float64 { return 0.5*site[0] + 0.001*site[1] }
	sites, err := mat.FromRows([][]float64{{0.3, 200}, {0.5, 900}, {0.9, 400}, {1.1, 700}, {0.6, 600}})
	if err != nil {
		log.Fatal(err)
	}
	points := make([]mat.Dense[float64], sites.Rows)
	for i := range points {
		sin, cos := math.Sincos(angle(sites.Row(i)))
		points[i] = mat.Dense[float64]{Rows: 2, Cols: 1, Stride: 1, Data: []float64{cos, sin}}
	}

	var field stiefel.Field[float64]
	if _, err := m.Fit(&field, points, sites); err != nil {
		log.Fatal(err)
	}
	u, site := mat.New[float64](2, 1), []float64{0.72, 500}
	if err := field.At(u, site); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("interpolated %.4f, true %.4f\n", math.Atan2(u.At(1, 0), u.At(0, 0)), angle(site))
	// Output: interpolated 0.8600, true 0.8600
}

// A unit vector in the plane starts at rest and turns through the angle t². Its
// positions and velocities at t = 0 and t = 1 recover the motion in between.
func ExampleManifold_Hermite() {
	m, err := stiefel.New[float64](2, 1, stiefel.Canonical, nil)
	if err != nil {
		log.Fatal(err)
	}
	times := []float64{0, 1}
	var points, velocities []mat.Dense[float64]
	for _, t := range times {
		sin, cos := math.Sincos(t * t)
		points = append(points, mat.Dense[float64]{Rows: 2, Cols: 1, Stride: 1, Data: []float64{cos, sin}})
		velocities = append(velocities, mat.Dense[float64]{Rows: 2, Cols: 1, Stride: 1, Data: []float64{-2 * t * sin, 2 * t * cos}})
	}

	var curve stiefel.Curve[float64]
	if _, err := m.Hermite(&curve, points, velocities, times); err != nil {
		log.Fatal(err)
	}
	u := mat.New[float64](2, 1)
	if err := curve.At(u, 0.5); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("angle at t = 0.5: %.4f\n", math.Atan2(u.At(1, 0), u.At(0, 0)))
	// Output: angle at t = 0.5: 0.2500
}

// Four unit vectors lie around the z axis: 0.3 radians to either side along x,
// and 0.1 along y. The variances are 2·0.3²/3 and 2·0.1²/3.
func ExampleManifold_PCA() {
	m, err := stiefel.New[float64](3, 1, stiefel.Canonical, nil)
	if err != nil {
		log.Fatal(err)
	}
	var points []mat.Dense[float64]
	for _, tilt := range [][2]float64{{0.3, 0}, {-0.3, 0}, {0, 0.1}, {0, -0.1}} {
		x, y := math.Sin(tilt[0]), math.Sin(tilt[1])
		points = append(points, mat.Dense[float64]{Rows: 3, Cols: 1, Stride: 1, Data: []float64{x, y, math.Sqrt(1 - x*x - y*y)}})
	}

	mean, variances := mat.New[float64](3, 1), make([]float64, 2)
	directions := []mat.Dense[float64]{mat.New[float64](3, 1), mat.New[float64](3, 1)}
	if _, err := m.PCA(mean, directions, variances, points); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean: z = %.2f\n", mean.At(2, 0))
	for i, d := range directions {
		fmt.Printf("direction: |x| = %.2f, |y| = %.2f, variance %.4f\n", math.Abs(d.At(0, 0)), math.Abs(d.At(1, 0)), variances[i])
	}
	// Output:
	// mean: z = 1.00
	// direction: |x| = 1.00, |y| = 0.00, variance 0.0600
	// direction: |x| = 0.00, |y| = 1.00, variance 0.0067
}

// Each row holds the real and the imaginary part of one entry.
func ExampleOptions_complexFrames() {
	m, err := stiefel.New[float64](2, 1, stiefel.Canonical, &stiefel.Options{Complex: true})
	if err != nil {
		log.Fatal(err)
	}
	u := mat.Dense[float64]{Rows: 2, Cols: 2, Stride: 2, Data: []float64{1, 0, 0, 0}}     // (1, 0)
	v := mat.Dense[float64]{Rows: 2, Cols: 2, Stride: 2, Data: []float64{0.6, 0, 0, 0.8}} // (0.6, 0.8i)
	distance, err := m.Distance(u, v)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f %.4f\n", distance, math.Acos(0.6))
	// Output: 0.9273 0.9273
}
