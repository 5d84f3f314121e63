package skew_test

import (
	"fmt"
	"log"
	"math"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/skew"
)

func ExampleExp() {
	a := mat.Dense[float64]{Rows: 2, Cols: 2, Stride: 2, Data: []float64{
		0, -math.Pi / 6,
		math.Pi / 6, 0,
	}}
	rotation, err := skew.Exp(a)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n%.3f\n", rotation.Row(0), rotation.Row(1))
	// Output:
	// [0.866 -0.500]
	// [0.500 0.866]
}

func ExampleLog() {
	halfTurn := mat.Dense[float64]{Rows: 2, Cols: 2, Stride: 2, Data: []float64{
		-1, 0,
		0, -1,
	}}
	a, err := skew.Log(halfTurn)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n%.4f\n", a.Row(0), a.Row(1))

	halfTurn.Set(1, 1, 1)
	_, err = skew.Log(halfTurn)
	fmt.Println(err)
	// Output:
	// [0.0000 -3.1416]
	// [3.1416 0.0000]
	// skew: rotation has determinant −1: a reflection has no real logarithm
}

// Cycling the three axes is a third of a turn about the diagonal.
func ExampleForm() {
	r := mat.Dense[float64]{Rows: 3, Cols: 3, Stride: 3, Data: []float64{
		0, 0, 1,
		1, 0, 0,
		0, 1, 0,
	}}
	var f skew.Form[float64]
	if err := f.FactorizeRotation(r); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f degrees\n", f.Angles()[0]*180/math.Pi)

	halfway := mat.New[float64](3, 3)
	if err := f.Rotation(halfway, 0.5); err != nil {
		log.Fatal(err)
	}
	for i := range 3 {
		fmt.Printf("%6.3f\n", halfway.Row(i))
	}
	// Output:
	// 120 degrees
	// [ 0.667 -0.333  0.667]
	// [ 0.667  0.667 -0.333]
	// [-0.333  0.667  0.667]
}
