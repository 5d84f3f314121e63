package stiefel_test

import (
	"fmt"
	"math"
	"testing"

	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

func TestTangentSpace(t *testing.T) { mt.Each(t, testTangentSpace[float32], testTangentSpace[float64]) }

func testTangentSpace[T mat.Float](t *testing.T) {
	everywhere(t, func(t *testing.T, u matrix, beta float64) {
		rng, base, got, limit := mt.Rand(50), view[T](t, u), view[T](t, u), accuracy[T]()
		m, a, b := manifold(base, beta, nil), tangent(rng, u, 1), tangent(rng, u, 2)
		mt.AtMost(t, "Inner", math.Abs(float64(must(m.Inner(base, view[T](t, a), view[T](t, b))))-inner(u, a, b, beta)), limit)
		mt.AtMost(t, "Norm", math.Abs(float64(must(m.Norm(base, view[T](t, b))))-length(u, b, beta)), limit)

		s := mt.Gaussian[matrix](rng, u.Cols, u.Cols)
		normal := mt.Mul(u, mt.Combine(1, s, 1, mt.Transpose(s)))
		check(t, m.Project(got, base, view[T](t, mt.Combine(1, a, 1, normal))))
		near(t, "Project", got, a, limit)
		check(t, m.Project(got, base, view[T](t, mt.Scale(1e6, normal))))
		must(m.Norm(base, got)) // what is left of a normal vector must still count as tangent

		// f(X) = ⟨C, X⟩ has the Euclidean gradient C.
		c, h := mt.Gaussian[matrix](rng, u.Rows, u.Cols), 1e-5
		check(t, m.Gradient(got, base, view[T](t, c)))
		slope := inner(u, c, mt.Combine(1, exp(u, mt.Scale(h, a), beta), -1, exp(u, mt.Scale(-h, a), beta)), 1) / (2 * h)
		mt.AtMost(t, "Gradient", math.Abs(inner(u, to[float64](got), a, beta)-slope), limit+1e-8)

		check(t, m.RandomTangent(got, base, rng))
		mt.AtMost(t, "RandomTangent", math.Abs(float64(must(m.Norm(base, got)))-float64(min(1, u.Rows-1))), limit)
	})
}

func TestRetractions(t *testing.T) { mt.Each(t, testRetractions[float32], testRetractions[float64]) }

func testRetractions[T mat.Float](t *testing.T) {
	rng := mt.Rand(51)
	for _, s := range shapes {
		u := frame(rng, s[0], s[1])
		base, v, back := view[T](t, u), view[T](t, u), view[T](t, u)
		m := manifold(base, 1, nil)
		for _, size := range []float64{0, 0.3, 5} {
			delta := tangent(rng, u, size)
			for _, kind := range []stiefel.Retraction{stiefel.Polar, stiefel.QR} {
				name, limit := fmt.Sprint(s, size, kind), accuracy[T]()*(1+size)
				check(t, m.Retract(v, base, view[T](t, delta), kind))
				sum := mt.Combine(1, u, 1, delta)
				r := mt.Mul(mt.Transpose(to[float64](v)), sum)
				near(t, name+": V·R", mt.Mul(to[float64](v), r), sum, limit)
				mt.AtMost(t, name+": defect", mt.Defect(v), accuracy[T]())
				for i := range r.Rows {
					mt.AtMost(t, name+": −diagonal", -r.At(i, i), 0)
					for j := range i {
						want := map[stiefel.Retraction]float64{stiefel.Polar: r.At(j, i)}[kind]
						mt.AtMost(t, name+": form of R", math.Abs(r.At(i, j)-want), limit)
					}
				}
				check(t, m.InverseRetract(back, base, v, kind))
				near(t, name+": inverse", back, delta, limit)
			}
		}
	}
}

func TestNearestAndAlignSigns(t *testing.T) {
	rng := mt.Rand(52)
	u, root := frame(rng, 9, 4), mt.Gaussian[matrix](rng, 4, 4)
	for _, scale := range []float64{1e-200, 1, 1e200} {
		near(t, "Nearest", must(stiefel.Nearest(mt.Scale(scale, mt.Mul(u, root, mt.Transpose(root))))), u, 1e-10)
	}
	v := nudge(rng, u, 0.3)
	got := mt.Build[matrix](9, 4, func(i, j int) float64 { return v.At(i, j) * []float64{-1, 1, -1, -1}[j] })
	if flipped := must(manifold(u, 1, nil).AlignSigns(got, got, u)); flipped != 3 {
		t.Errorf("flipped %d columns, want 3", flipped)
	}
	near(t, "AlignSigns", got, v, 1e-15)
}

func TestRandomIsUniform(t *testing.T) {
	const draws, n, p, beta = 3000, 4, 2, 3.0
	rng, x, delta := mt.Rand(53), mat.New[float64](n, p), mat.New[float64](n, p)
	m, sum, squares, twist := manifold(x, beta, nil), like(x), like(x), 0.0
	for range draws {
		check(t, m.Random(x, rng))
		check(t, m.RandomTangent(delta, x, rng))
		mt.AtMost(t, "defect", mt.Defect(x), 1e-14)
		for i, value := range x.Data {
			sum.Data[i] += value / draws
			squares.Data[i] += value * value / draws
		}
		twist += beta * math.Pow(mt.Norm(mt.Mul(mt.Transpose(x), delta)), 2) / draws
	}
	for i := range x.Data { // five standard errors
		mt.AtMost(t, "mean", math.Abs(sum.Data[i]), 0.046)
		mt.AtMost(t, "variance", math.Abs(squares.Data[i]-1.0/n), 0.023)
	}
	mt.AtMost(t, "share of the one direction in five that lies in the span", math.Abs(twist-0.2), 0.02)
}

func TestGeodesicAndTransport(t *testing.T) {
	mt.Each(t, testGeodesicAndTransport[float32], testGeodesicAndTransport[float64])
}

func testGeodesicAndTransport[T mat.Float](t *testing.T) {
	var g stiefel.Geodesic[T]
	everywhere(t, func(t *testing.T, u matrix, beta float64) {
		rng, base, got, limit := mt.Rand(54), view[T](t, u), view[T](t, u), accuracy[T]()*max(1, beta)
		m, delta, a, b := manifold(base, beta, nil), tangent(rng, u, 2.5), tangent(rng, u, 1), tangent(rng, u, 1)
		at := func(time float64) matrix { return exp(u, mt.Scale(time, delta), beta) }
		check(t, m.Geodesic(&g, base, view[T](t, delta)))
		for _, time := range []float64{0, 0.3, -2} {
			check(t, g.At(got, time))
			near(t, fmt.Sprint("At ", time), got, at(time), limit)
		}

		carry := func(time float64, w matrix) matrix {
			check(t, m.Transport(got, base, view[T](t, mt.Scale(time, delta)), view[T](t, w)))
			return to[float64](got)
		}
		const h = 1e-5
		mt.AtMost(t, "inner product", math.Abs(inner(at(1), carry(1, a), carry(1, b), beta)-inner(u, a, b, beta)), limit)
		near(t, "velocity", carry(1, delta), mt.Combine(0.5/h, at(1+h), -0.5/h, at(1-h)), limit+1e-6)
		if accuracy[T]() > 1e-6 {
			return
		}
		// A parallel field solves Christoffel's equation.
		x, v, w := at(1), carry(1, delta), carry(1, a)
		sym := func(y matrix) matrix { return mt.Combine(1, y, 1, mt.Transpose(y)) }
		mixed := mt.Mul(sym(mt.Mul(v, mt.Transpose(w))), x)
		mixed = mt.Combine(1, mixed, -1, mt.Mul(x, mt.Transpose(x), mixed))
		want := mt.Combine(-0.5, mt.Mul(x, sym(mt.Mul(mt.Transpose(v), w))), beta-1, mixed)
		near(t, "Christoffel", mt.Combine(0.5/h, carry(1+h, a), -0.5/h, carry(1-h, a)), want, 1e-6)
	})
}
