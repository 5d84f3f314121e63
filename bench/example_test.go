package bench_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/blas/blas64"
	gonum "gonum.org/v1/gonum/mat"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// A mat.Dense has the fields of gonum's blas64.General, so a conversion in
// either direction shares the storage.
func Example_gonum() {
	view := func(g *gonum.Dense) mat.Dense[float64] { return mat.Dense[float64](g.RawMatrix()) }

	// In: two frames side by side in one gonum matrix, taken as strided views.
	both := gonum.NewDense(3, 4, []float64{
		1, 0, 0.6, 0,
		0, 1, 0, 1,
		0, 0, 0.8, 0,
	})
	u, v := both.Slice(0, 3, 0, 2).(*gonum.Dense), both.Slice(0, 3, 2, 4).(*gonum.Dense)
	delta, err := stiefel.Log(view(u), view(v), stiefel.Canonical)
	if err != nil {
		log.Fatal(err)
	}

	// Out: gonum adopts the result, and what it writes there the library sees.
	var g gonum.Dense
	g.SetRawMatrix(blas64.General(delta))
	fmt.Printf("length %.4f\n", g.Norm(2))
	g.Scale(0.5, &g)

	// A gonum matrix serves as a destination too: the midpoint replaces v.
	m, err := stiefel.New[float64](3, 2, stiefel.Canonical, nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := m.Exp(view(v), view(u), delta); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("midpoint %.4f %.4f\n", both.At(0, 2), both.At(2, 2))
	// Output:
	// length 0.9273
	// midpoint 0.8944 0.4472
}
