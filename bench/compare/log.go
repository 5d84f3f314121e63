package main

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	gonum "gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/orthoframe/orthoframe/bench/internal/markdown"
	"github.com/orthoframe/orthoframe/bench/internal/pair"
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

func (b *bench) benchmark() error {
	gains, err := b.logTable(pair.Cases, pair.Betas)
	if err == nil {
		fmt.Fprintf(b.out, "\nGeometric mean of the %d cells: %s. Least: %s.\n",
			len(gains), ratio(stat.GeometricMean(gains, nil)), ratio(slices.Min(gains)))
	}
	return err
}

func (b *bench) shapes() error {
	var cases []pair.Case
	for _, shape := range [][2]int{{3, 2}, {12, 3}, {10000, 10}, {100000, 10}, {1000, 200}} {
		cases = append(cases, pair.Case{N: shape[0], P: shape[1], Fraction: 0.25})
	}
	_, err := b.logTable(cases, []float64{stiefel.Canonical, stiefel.Euclidean})
	return err
}

// logTable races the default Log, the peer and a product of order 2p on each
// case and metric, and returns the library's gains.
func (b *bench) logTable(cases []pair.Case, betas []float64) (gains []float64, err error) {
	markdown.Header(b.out, "Frames", "Distance", "β", "Log", "gonum", "Gain", "Log in products of order 2p")
	for _, c := range cases {
		x := c.Draw(1)
		for _, beta := range betas {
			var theirs *gonum.Dense
			log, ours := logCall[float64](x, beta, nil)
			peer := func() (err error) {
				theirs, _, err = peerLog(wrap(x.U), wrap(x.V), beta)
				return err
			}
			t, err := b.race.Run(log, peer, unitCall(2*c.P))
			if err == nil {
				err = agree(wrap(ours), theirs)
			}
			if err != nil {
				return nil, fmt.Errorf("St(%d,%d) at β = %g: %w", c.N, c.P, beta, err)
			}
			gains = append(gains, t[1]/t[0])
			markdown.Row(b.out, fmt.Sprintf("St(%d,%d)", c.N, c.P), fmt.Sprint(c.Fraction), fmt.Sprint(beta),
				markdown.Time(t[0]), markdown.Time(t[1]), ratio(t[1]/t[0]), markdown.Number(t[0]/t[2]))
		}
	}
	return gains, nil
}

// unitCall returns the product of order n as the solvers call it, without the
// checks of mat.Mul, which would flatter the count of products.
func unitCall(n int) func() error {
	var w dense.Work[float64]
	x, y, dst := dense.Of(square(n, 1)), dense.Of(square(n, 2)), dense.New[float64](n, n)
	return func() error { w.Mul(dst, x, y); return nil }
}

// logCall returns a call of Manifold.Log on the pair, and its destination.
func logCall[T mat.Float](x pair.Pair, beta float64, opts *stiefel.Options) (func() error, mat.Dense[T]) {
	u, v := convert[T](x.U), convert[T](x.V)
	dst := mat.New[T](u.Rows, u.Cols)
	m, err := stiefel.New[T](u.Rows, u.Cols, beta, opts)
	return func() error {
		if err == nil {
			_, err = m.Log(dst, u, v)
		}
		return err
	}, dst
}

// agree returns an error unless two results are the same to ten digits.
func agree(ours, theirs *gonum.Dense) error {
	var difference gonum.Dense
	difference.Sub(ours, theirs)
	if gap := difference.Norm(2) / math.Max(1, ours.Norm(2)); !(gap <= 1e-10) {
		return fmt.Errorf("the results differ by %.2g", gap)
	}
	return nil
}

func convert[T mat.Float](x pair.Matrix) mat.Dense[T] {
	dst := dense.New[T](x.Rows, x.Cols)
	dense.Convert(dst, dense.Of(x))
	return mat.Dense[T](*dst)
}

func wrap(x pair.Matrix) *gonum.Dense {
	var g gonum.Dense
	g.SetRawMatrix(blas64.General(x))
	return &g
}
