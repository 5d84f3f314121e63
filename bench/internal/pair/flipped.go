package pair

import (
	"math"
	"math/rand/v2"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// TwoSVDs returns frames like those of two SVDs of similar matrices: about half the
// signs differ, and each column is off by 0.1.
func TwoSVDs(n, p int, seed uint64) Pair {
	return flipped(n, p, seed, func(rng *rand.Rand, _ int) (bool, float64) { return rng.IntN(2) == 0, 0.1 })
}

// Graded is TwoSVDs with each column off by its own amount, from 1e-10 to 0.1, as the modes of a POD are.
func Graded(n, p int, seed uint64) Pair {
	return flipped(n, p, seed, func(rng *rand.Rand, _ int) (bool, float64) {
		return rng.IntN(2) == 0, math.Pow(10, -1-9*rng.Float64())
	})
}

// OneSign is TwoSVDs with one sign flipped.
func OneSign(n, p int, seed uint64) Pair {
	return flipped(n, p, seed, func(_ *rand.Rand, j int) (bool, float64) { return j == 0, 0.1 })
}

// Flipped is a harder Graded: three signs in four differ, and the entries are off by 1e-12 to 1e-2.
func Flipped(n, p int, seed uint64) Pair {
	return flipped(n, p, seed, func(rng *rand.Rand, _ int) (bool, float64) {
		return rng.IntN(4) > 0, math.Pow(10, -2-10*rng.Float64()) * math.Sqrt(float64(n))
	})
}

// flipped returns a random U, and the frame nearest to U with each column negated or not, and moved.
func flipped(n, p int, seed uint64, column func(rng *rand.Rand, j int) (negate bool, offset float64)) Pair {
	rng := rand.New(rand.NewPCG(seed, 0))
	u, x := frame(rng, n, p), Gaussian(rng, n, p, 1/math.Sqrt(float64(n)))
	for j := range p {
		negate, offset := column(rng, j)
		sign := 1.0
		if negate {
			sign = -1
		}
		must(mat.Combine(x.View(0, j, n, 1), sign, u.View(0, j, n, 1), offset, x.View(0, j, n, 1)))
	}
	v, err := stiefel.Nearest(x)
	must(err)
	return Pair{u, v}
}
