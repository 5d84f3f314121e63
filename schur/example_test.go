package schur_test

import (
	"fmt"
	"log"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/schur"
)

func ExampleDecompose() {
	a := mat.Dense[float64]{Rows: 2, Cols: 2, Stride: 2, Data: []float64{
		4, 4,
		3, 0,
	}}
	t, z, err := schur.Decompose(a)
	if err != nil {
		log.Fatal(err)
	}
	for i := range 2 {
		fmt.Printf("%2.0f  %6.3f\n", t.Row(i), z.Row(i))
	}
	// Output:
	// [ 6  1]  [ 0.894 -0.447]
	// [ 0 -2]  [ 0.447  0.894]
}

// The roots of x³ − 4x² + 9x − 10 are the eigenvalues of its companion matrix.
func ExampleForm() {
	companion := mat.Dense[float64]{Rows: 3, Cols: 3, Stride: 3, Data: []float64{
		0, 0, 10,
		1, 0, -9,
		0, 1, 4,
	}}
	var f schur.Form[float64]
	if err := f.Factorize(companion); err != nil {
		log.Fatal(err)
	}
	for _, root := range f.Eigenvalues(nil) {
		fmt.Printf("%.3f\n", root)
	}
	// Unordered output:
	// (2.000+0.000i)
	// (1.000+2.000i)
	// (1.000-2.000i)
}
