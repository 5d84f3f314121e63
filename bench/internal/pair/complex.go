package pair

import (
	"math/rand/v2"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// DrawComplex is Draw for complex frames, with a skew-Hermitian W and a distance of at
// most 1/√2. Each frame has 2P columns, as [stiefel.Options.Complex] lays them out.
func (c Case) DrawComplex(seed uint64) Pair {
	rng := rand.New(rand.NewPCG(seed, uint64(c.N)<<32|uint64(c.P)))
	n := min(c.N, 10*c.P)
	m, err := stiefel.New[float64](n, c.P, stiefel.Canonical, &stiefel.Options{Complex: true})
	must(err)
	u := mat.New[float64](n, 2*c.P)
	must(m.Random(u, rng))

	// The complex matrix A + iB acts on [re; im] as [A −B; B A].
	a, b, g := Gaussian(rng, n, n, 1), Gaussian(rng, n, n, 1), mat.New[float64](2*n, 2*n)
	for i := range n {
		for j := range n {
			g.Set(i, j, a.At(i, j))
			g.Set(i, n+j, -b.At(i, j))
			g.Set(n+i, j, b.At(i, j))
			g.Set(n+i, n+j, a.At(i, j))
		}
	}
	v := interleave(turnBy(g, stack(u), c.Fraction))
	if n < c.N {
		basis := frame(rng, c.N, n)
		u, v = product(basis, u), product(basis, v)
	}
	return Pair{u, v}
}

// stack returns the real part of a complex matrix above its imaginary part.
func stack(z Matrix) Matrix {
	x := mat.New[float64](2*z.Rows, z.Cols/2)
	for i := range z.Rows {
		for j, part := range z.Row(i) {
			x.Set(i+j%2*z.Rows, j/2, part)
		}
	}
	return x
}

// interleave undoes stack.
func interleave(x Matrix) Matrix {
	z := mat.New[float64](x.Rows/2, 2*x.Cols)
	for i := range z.Rows {
		for j := range z.Cols {
			z.Set(i, j, x.At(i+j%2*z.Rows, j/2))
		}
	}
	return z
}
