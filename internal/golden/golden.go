// Package golden reads the tables in testdata/golden for tests. Each value in
// them was computed to 256 bits and then rounded to float64.
package golden

//go:generate go run ./gen ../../testdata/golden

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

// Rows is a matrix as a table holds it.
type Rows [][]float64

// Dense returns the matrix rounded to T.
func Dense[T mat.Float](r Rows) mat.Dense[T] {
	return mattest.Build[mat.Dense[T]](len(r), len(r[0]), func(i, j int) float64 { return r[i][j] })
}

// An Exponential is a matrix A, which float32 holds exactly, with its exponential.
type Exponential struct {
	Name string `json:"name"`
	A    Rows   `json:"a"`
	Exp  Rows   `json:"exp"`
}

// A Rotation is R = exp X for a skew X whose angles are below π.
type Rotation struct {
	Name string `json:"name"`
	// Angles are those of X. The logarithm magnifies the rounding of R by up to
	// (θ + φ)/(2 sin((θ + φ)/2)) for the angles θ and φ of two planes.
	Angles []float64 `json:"angles"`
	X      Rows      `json:"x"`
	R      Rows      `json:"r"`
}

// A Geodesic runs from U to V = Exp(U, Delta), and is short enough for Delta to
// be the logarithm. Distance is the norm of Delta in the metric of Beta.
type Geodesic struct {
	Name     string  `json:"name"`
	Beta     float64 `json:"beta"`
	U        Rows    `json:"u"`
	Delta    Rows    `json:"delta"`
	V        Rows    `json:"v"`
	Distance float64 `json:"distance"`
}

// Exponentials returns the table for the matrix exponential.
func Exponentials(t testing.TB) []Exponential { return load[Exponential](t, "expm.json") }

// Rotations returns the table for the logarithm of a rotation.
func Rotations(t testing.TB) []Rotation { return load[Rotation](t, "rotation.json") }

// Geodesics returns the table for the Stiefel exponential and logarithm.
func Geodesics(t testing.TB) []Geodesic { return load[Geodesic](t, "stiefel.json") }

// load serves tests that run in a folder just below the module's root.
func load[C any](t testing.TB, file string) (cases []C) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("..", "testdata", "golden", file))
	if err == nil {
		err = json.Unmarshal(data, &cases)
	}
	if err != nil || len(cases) == 0 {
		t.Fatalf("%s has no cases: %v", file, err)
	}
	return cases
}
