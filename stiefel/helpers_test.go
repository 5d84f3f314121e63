package stiefel_test

import (
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

type matrix = mat.Dense[float64]

// shapes covers p = 1, n = p, p = n − 1, n < 2p, n = 2p and tall frames.
var shapes = [][2]int{{1, 1}, {2, 1}, {6, 1}, {3, 3}, {3, 2}, {7, 5}, {8, 4}, {21, 9}, {40, 3}}

// accuracy is the error allowed in a result of size about 1.
func accuracy[T mat.Float]() float64 {
	if dense.Epsilon[T]() > 1e-10 {
		return 1e-4
	}
	return 1e-11
}

func must[R any](result R, err error) R {
	if err != nil {
		panic(err)
	}
	return result
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func manifold[T mat.Float](x mat.Dense[T], beta float64, opts *stiefel.Options) *stiefel.Manifold[T] {
	return must(stiefel.New[T](x.Rows, x.Cols, beta, opts))
}

func like[T mat.Float](x mat.Dense[T]) mat.Dense[T] { return mat.New[T](x.Rows, x.Cols) }

func to[T, S mat.Float](x mat.Dense[S]) mat.Dense[T] { return mt.Convert[mat.Dense[T]](x) }

// view returns x in T, with a padded stride among guard cells.
func view[T mat.Float](t *testing.T, x matrix) mat.Dense[T] { return mt.Padded(t, to[T](x)) }

// near fails the test unless got is within limit of want.
func near[T mat.Float](t testing.TB, what string, got mat.Dense[T], want matrix, limit float64) {
	t.Helper()
	mt.AtMost(t, what, mt.Distance(to[float64](got), want), limit)
}

func frame(rng *rand.Rand, n, p int) matrix { return mt.Frame[matrix](rng, n, p) }

func skewPart(x matrix) matrix { return mt.Combine(0.5, x, -0.5, mt.Transpose(x)) }

// tangent returns a random tangent at u with the given Frobenius norm.
func tangent(rng *rand.Rand, u matrix, size float64) matrix {
	z := mt.Gaussian[matrix](rng, u.Rows, u.Cols)
	along := mt.Mul(mt.Transpose(u), z)
	z = mt.Combine(1, z, 1, mt.Mul(u, mt.Combine(1, skewPart(along), -1, along)))
	if u.Rows == 1 {
		return like(u)
	}
	return mt.Scale(size/mt.Norm(z), z)
}

// inner is the metric, from its definition.
func inner(u, x, y matrix, beta float64) float64 {
	dot := func(a, b matrix) float64 { return dense.Of(mt.Mul(mt.Transpose(a), b)).Trace() }
	return dot(x, y) + (beta-1)*dot(mt.Mul(mt.Transpose(u), x), mt.Mul(mt.Transpose(u), y))
}

func length(u, x matrix, beta float64) float64 { return math.Sqrt(inner(u, x, x, beta)) }

// exp is the exponential on the full n × n space by Padé approximants, so it
// shares neither the reduction nor the series with the code under test.
func exp(u, delta matrix, beta float64) matrix {
	ut := mt.Transpose(u)
	a := skewPart(mt.Mul(ut, delta))
	half := mt.Mul(mt.Combine(1, delta, 1, mt.Mul(u, mt.Combine(beta, a, -1, mt.Mul(ut, delta)))), ut)
	return mt.Mul(must(mat.Expm(mt.Scale(2, skewPart(half)))), u, must(mat.Expm(mt.Scale(1-2*beta, a))))
}

// pairAt returns U and exp(sW)·U for a Gaussian skew W, at about the given
// fraction of the Frobenius diameter, as in the paper's benchmark.
func pairAt(rng *rand.Rand, n, p int, fraction float64) (u, v matrix) {
	u, v = frame(rng, n, p), mat.New[float64](n, p)
	w, want := skewPart(mt.Gaussian[matrix](rng, n, n)), 2*fraction*math.Sqrt(float64(p))
	s := want / mt.Norm(mt.Mul(w, u))
	for range 5 {
		if err := mat.Mul(v, must(mat.Expm(mt.Scale(s, w))), u); err != nil {
			panic(err)
		}
		s *= want / mt.Distance(u, v)
	}
	return u, v
}

// digits reads one of the frames of handwritten digits.
func digits(name string) matrix {
	fields := strings.FieldsFunc(string(must(os.ReadFile("../testdata/digits/"+name+".csv"))),
		func(r rune) bool { return r == ',' || r <= ' ' })
	return mt.Build[matrix](64, 4, func(i, j int) float64 { return must(strconv.ParseFloat(fields[4*i+j], 64)) })
}

// A kind makes the far end of a pair that defeats local methods.
type kind struct {
	name   string
	target func(rng *rand.Rand, u matrix) matrix
}

func flip(rng *rand.Rand, u matrix) matrix {
	signs := mat.Identity[float64](u.Cols, u.Cols)
	for _, j := range rng.Perm(u.Cols)[:1+rng.IntN(u.Cols)] {
		signs.Set(j, j, -1)
	}
	return mt.Mul(u, signs)
}

func permute(rng *rand.Rand, u matrix) matrix {
	order := rng.Perm(u.Cols)
	return mt.Build[matrix](u.Rows, u.Cols, func(i, j int) float64 { return u.At(i, order[j]) })
}

func nudge(rng *rand.Rand, v matrix, size float64) matrix { return exp(v, tangent(rng, v, size), 0.5) }

var kinds = []kind{
	{"independent", func(rng *rand.Rand, u matrix) matrix { return frame(rng, u.Rows, u.Cols) }},
	{"antipode", func(_ *rand.Rand, u matrix) matrix { return mt.Scale(-1, u) }},
	{"signs", flip},
	{"permutation", permute},
	{"equal span", func(rng *rand.Rand, u matrix) matrix { return mt.Mul(u, frame(rng, u.Cols, u.Cols)) }},
	{"shared column", func(rng *rand.Rand, u matrix) matrix {
		v, first := mt.Gaussian[matrix](rng, u.Rows, u.Cols), u.View(0, 0, u.Rows, 1)
		v = mt.Combine(1, v, -1, mt.Mul(first, mt.Transpose(first), v))
		for i := range u.Rows {
			v.Set(i, 0, u.At(i, 0))
		}
		return must(stiefel.Nearest(v))
	}},
	{"signs and noise", func(rng *rand.Rand, u matrix) matrix { return nudge(rng, flip(rng, u), 0.2) }},
	{"almost signs", func(rng *rand.Rand, u matrix) matrix {
		return nudge(rng, flip(rng, u), math.Pow(10, -2-9*rng.Float64()))
	}},
	{"almost antipode", func(rng *rand.Rand, u matrix) matrix {
		return nudge(rng, mt.Scale(-1, u), math.Pow(10, -2-9*rng.Float64()))
	}},
}
