// Gen writes the golden tables into the folder that its argument names.
//
// All its arithmetic is on integers or in math/big, so it writes the same bytes
// on every machine.
package main

import (
	"bytes"
	"encoding/json"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/orthoframe/orthoframe/internal/precise"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: gen FOLDER")
	}
	for file, table := range tables {
		if err := os.WriteFile(filepath.Join(os.Args[1], file), table(), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

var tables = map[string]func() []byte{
	"expm.json":     func() []byte { return encode(exponentials()) },
	"rotation.json": func() []byte { return encode(rotations()) },
	"stiefel.json":  func() []byte { return encode(geodesics()) },
}

// encode writes a JSON array with a case to a line.
func encode[C any](cases []C) []byte {
	var lines [][]byte
	for _, c := range cases {
		line, err := json.Marshal(c)
		if err != nil {
			log.Fatal(err)
		}
		lines = append(lines, line)
	}
	return []byte("[\n" + string(bytes.Join(lines, []byte(",\n"))) + "\n]\n")
}

// A source makes random matrices from a generator whose output is specified.
type source struct{ *rand.PCG }

func newSource(seed uint64) source { return source{rand.NewPCG(seed, 1)} }

// uniform returns multiples of 1/1024 in [−1, 1).
func (s source) uniform(rows, cols int) precise.Matrix {
	return precise.From(rows, cols, func(_, _ int) float64 { return float64(int(s.Uint64()>>53)-1024) / 1024 })
}

// skew returns a skew matrix.
func (s source) skew(n int) precise.Matrix {
	x := s.uniform(n, n)
	return x.Add(times(-1, x.T()))
}

// rotation returns a matrix that is orthogonal to the full precision.
func (s source) rotation(n int) precise.Matrix { return s.skew(n).Exp() }

func times(c float64, a precise.Matrix) precise.Matrix { return a.Scale(precise.Number(c)) }
