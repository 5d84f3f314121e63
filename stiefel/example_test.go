package stiefel_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

func Example() {
	// Two orientations in space, each as its first two axes.
	u := mat.Identity[float64](3, 2)
	v := mat.Dense[float64]{Rows: 3, Cols: 2, Stride: 2, Data: []float64{
		0, 0,
		1, 0,
		0, 1,
	}}
	delta, err := stiefel.Log(u, v, stiefel.Canonical)
	if err != nil {
		log.Fatal(err)
	}
	for i := range delta.Data {
		delta.Data[i] /= 2
	}
	halfway, err := stiefel.Exp(u, delta, stiefel.Canonical)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", halfway.Data)
	// Output: [0.6667 -0.3333 0.6667 0.6667 -0.3333 0.6667]
}

func ExampleDistance() {
	u := mat.Identity[float64](5, 2)
	v := mat.Identity[float64](5, 2)
	v.Set(1, 1, -1)
	d, err := stiefel.Distance(u, v, stiefel.Euclidean)
	fmt.Printf("%.6f %v\n", d, err)
	// Output: 3.141593 <nil>
}

func ExampleManifold_Log() {
	m, err := stiefel.New[float64](64, 4, stiefel.Euclidean, nil)
	if err != nil {
		log.Fatal(err)
	}
	delta := mat.New[float64](64, 4)
	report, err := m.Log(delta, digits("three"), digits("three_sample1"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.9f by %v, proven shortest: %v\n", report.Distance, report.Method, report.Certified)
	// Output: 0.293819327 by series, proven shortest: true
}

func ExampleOptions_context() {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	m, err := stiefel.New[float64](64, 4, stiefel.Canonical, &stiefel.Options{
		Trace: func(stiefel.Step) error { return ctx.Err() },
	})
	if err != nil {
		log.Fatal(err)
	}
	_, err = m.Distance(digits("three"), digits("eight"))
	fmt.Println(errors.Is(err, context.Canceled))
	// Output: true
}

func ExampleManifold_Transport() {
	// From the north pole to the equator, carrying the direction of travel.
	m, err := stiefel.New[float64](3, 1, stiefel.Canonical, nil)
	if err != nil {
		log.Fatal(err)
	}
	column := func(x ...float64) mat.Dense[float64] { return mat.Dense[float64]{Rows: 3, Cols: 1, Stride: 1, Data: x} }
	w := column(1, 0, 0)
	if err := m.Transport(w, column(0, 0, 1), column(math.Pi/2, 0, 0), w); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", w.At(2, 0))
	// Output: -1.0000
}

// Each sample holds the principal axes of five sixths of the images of a digit.
// Their mean is nearer to the axes of all the images than any sample is.
func ExampleManifold_Mean() {
	var samples []mat.Dense[float64]
	for i := 1; i <= 6; i++ {
		samples = append(samples, digits(fmt.Sprint("three_sample", i)))
	}
	m, err := stiefel.New[float64](64, 4, stiefel.Canonical, nil)
	if err != nil {
		log.Fatal(err)
	}
	mean := mat.New[float64](64, 4)
	report, err := m.Mean(mean, samples, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("spread %.3f\n", report.Distance)
	for _, frame := range append(samples, mean) {
		d, err := m.Distance(frame, digits("three"))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf(" %.3f", d)
	}
	// Output:
	// spread 0.273
	//  0.258 0.343 0.212 0.234 0.275 0.303 0.031
}
