package main

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	gonum "gonum.org/v1/gonum/mat"

	"github.com/orthoframe/orthoframe/bench/internal/markdown"
	"github.com/orthoframe/orthoframe/bench/internal/pair"
	"github.com/orthoframe/orthoframe/internal/kernel"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/schur"
)

// products runs on every kernel set, whichever one the other sections use.
func (b *bench) products() error {
	defer kernel.Use(kernel.Active())
	names := []string{"Order", "gonum float64"}
	for _, set := range kernel.Available() {
		names = append(names, set.String()+" float64", set.String()+" float32")
	}
	markdown.Header(b.out, names...)
	for _, n := range []int{40, 100, 400} {
		x, y, dst := wrap(square(n, 1)), wrap(square(n, 2)), gonum.NewDense(n, n, nil)
		calls := []func() error{func() error { dst.Mul(x, y); return nil }}
		for _, set := range kernel.Available() {
			for _, call := range []func() error{productCall[float64](n), productCall[float32](n)} {
				calls = append(calls, func() error { kernel.Use(set); return call() })
			}
		}
		times, err := b.race.Run(calls...)
		if err != nil {
			return err
		}
		cells := []string{fmt.Sprint(n)}
		for _, t := range times {
			cells = append(cells, markdown.Number(2e-9*math.Pow(float64(n), 3)/t))
		}
		markdown.Row(b.out, cells...)
	}
	return nil
}

// factorisations times the one-line forms, which allocate their results as gonum's do.
func (b *bench) factorisations() error {
	markdown.Header(b.out, "Order", "mat.Expm", "gonum", "Gain", "schur.Decompose", "gonum", "Gain")
	for _, n := range []int{20, 50, 100, 200} {
		a := square(n, 1)
		var e, t, z pair.Matrix
		var peerE gonum.Dense
		var peerT, peerZ *gonum.Dense
		times, err := b.race.Run(
			func() (err error) { e, err = mat.Expm(a); return err },
			func() error { peerE = gonum.Dense{}; peerE.Exp(wrap(a)); return nil },
			func() (err error) { t, z, err = schur.Decompose(a); return err },
			func() (err error) { peerT, peerZ, err = peerSchur(wrap(a)); return err },
		)
		if err == nil { // a Schur form is not unique, so each is multiplied out
			err = errors.Join(agree(wrap(e), &peerE),
				agree(product(product(wrap(z), wrap(t)), wrap(z).T()), wrap(a)),
				agree(product(product(peerZ, peerT), peerZ.T()), wrap(a)))
		}
		if err != nil {
			return fmt.Errorf("order %d: %w", n, err)
		}
		markdown.Row(b.out, fmt.Sprint(n),
			markdown.Time(times[0]), markdown.Time(times[1]), ratio(times[1]/times[0]),
			markdown.Time(times[2]), markdown.Time(times[3]), ratio(times[3]/times[2]))
	}
	return nil
}

// productCall returns a call of mat.Mul on matrices of order n.
func productCall[T mat.Float](n int) func() error {
	x, y, dst := convert[T](square(n, 1)), convert[T](square(n, 2)), mat.New[T](n, n)
	return func() error { return mat.Mul(dst, x, y) }
}

// square returns a Gaussian matrix whose eigenvalues fill the unit disc.
func square(n int, seed uint64) pair.Matrix {
	return pair.Gaussian(rand.New(rand.NewPCG(seed, 0)), n, n, 1/math.Sqrt(float64(n)))
}
