// Package pair draws the seeded pairs of frames that the benchmarks solve.
//
// Distances here are fractions: ‖U − V‖ over the diameter 2√p, in the Frobenius
// norm. Shapes are the benchmarks' own constants, so a bad one panics.
package pair

import (
	"math"
	"math/rand/v2"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/skew"
	"github.com/orthoframe/orthoframe/stiefel"
)

// Matrix is the type of every matrix here.
type Matrix = mat.Dense[float64]

// A Pair is two frames of one shape.
type Pair struct{ U, V Matrix }

// A Case is a shape St(N,P) and a distance.
type Case struct {
	N, P     int
	Fraction float64
}

// The paper's benchmark is each of the Cases at each of the Betas.
var (
	Cases = []Case{{80, 20, 0.15}, {80, 20, 0.32}, {100, 50, 0.32}}
	Betas = []float64{0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1}
)

// Draw returns a uniformly random U and V = exp(sW)·U, for a Gaussian skew W and
// the s that gives the distance. In few dimensions an unlucky W falls short.
//
// That curve gets little further than 1/√2, the distance of independent frames.
// Beyond it the pair is U and −V, for a V at the complementary distance. A tall
// pair is drawn in 10p dimensions and embedded, to spare the n × n work.
func (c Case) Draw(seed uint64) Pair {
	rng := rand.New(rand.NewPCG(seed, uint64(c.N)<<32|uint64(c.P)))
	n := min(c.N, 10*c.P)
	u := frame(rng, n, c.P)
	var v Matrix
	if f := c.Fraction; f <= math.Sqrt2/2 {
		v = turn(rng, u, f)
	} else {
		v = turn(rng, u, math.Sqrt(1-f*f))
		dense.Of(v).Scale(-1, dense.Of(v))
	}
	if n < c.N {
		basis := frame(rng, c.N, n)
		u, v = product(basis, u), product(basis, v)
	}
	return Pair{u, v}
}

// Independent returns two uniformly random frames.
func Independent(n, p int, seed uint64) Pair {
	rng := rand.New(rand.NewPCG(seed, 0))
	return Pair{frame(rng, n, p), frame(rng, n, p)}
}

// Frames returns the frames of the command "stiefel random n p --count count --seed seed".
func Frames(n, p, count int, seed uint64) []Matrix {
	rng, frames := rand.New(rand.NewPCG(seed, 0)), make([]Matrix, count)
	for i := range frames {
		frames[i] = frame(rng, n, p)
	}
	return frames
}

// Rotation returns exp(sW) of order n, with s such that it lies at the Frobenius
// distance from the identity.
func Rotation(n int, distance float64, seed uint64) Matrix {
	return turn(rand.New(rand.NewPCG(seed, 0)), mat.Identity[float64](n, n), distance/(2*math.Sqrt(float64(n))))
}

// Gaussian returns a matrix of independent normal entries with the given deviation.
func Gaussian(rng *rand.Rand, rows, cols int, deviation float64) Matrix {
	g := mat.New[float64](rows, cols)
	for i := range g.Data {
		g.Data[i] = deviation * rng.NormFloat64()
	}
	return g
}

// Fraction returns the distance between the frames.
func (x Pair) Fraction() float64 { return Gap(x.U, x.V) / (2 * math.Sqrt(float64(x.U.Cols))) }

// Gap returns ‖a − b‖ in the Frobenius norm.
func Gap(a, b Matrix) float64 {
	d := dense.New[float64](a.Rows, a.Cols)
	d.Combine(1, dense.Of(a), -1, dense.Of(b))
	return d.Norm()
}

// turn returns exp(sW)·u at the distance, for a Gaussian skew W.
func turn(rng *rand.Rand, u Matrix, fraction float64) Matrix {
	return turnBy(Gaussian(rng, u.Rows, u.Rows, 1), u, fraction)
}

// turnBy returns exp(sW)·u at the distance, where W is the skew part of g. If plane k of W has
// the angle θₖ and holds the share wₖ of ‖u‖², the distance squared is Σ wₖ·sin²(sθₖ/2).
func turnBy(g, u Matrix, fraction float64) Matrix {
	n := u.Rows
	w := dense.New[float64](n, n)
	w.Skew(dense.Of(g))
	var form skew.Form[float64]
	must(form.FactorizeSkew(Matrix(*w)))
	angles, shares := form.Angles(), make([]float64, n/2)
	coordinates := dense.Of(product(form.Planes().Transpose(), u))
	for k := range shares {
		plane := coordinates.Band(2*k, 2)
		shares[k] = plane.Dot(plane) / float64(u.Cols)
	}

	low, high := 0.0, 5/angles[0] // for a semicircle of angles, the distance grows up to here
	for range 60 {
		s, square := (low+high)/2, 0.0
		for k, angle := range angles {
			square += shares[k] * (1 - math.Cos(s*angle)) / 2
		}
		if square < fraction*fraction {
			low = s
		} else {
			high = s
		}
	}
	must(form.Rotation(Matrix(*w), low))
	return product(Matrix(*w), u)
}

func frame(rng *rand.Rand, n, p int) Matrix {
	m, err := stiefel.New[float64](n, p, stiefel.Canonical, nil)
	must(err)
	u := mat.New[float64](n, p)
	must(m.Random(u, rng))
	return u
}

func product(a, b Matrix) Matrix {
	c := mat.New[float64](a.Rows, b.Cols)
	must(mat.Mul(c, a, b))
	return c
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}
