package main

import (
	"github.com/orthoframe/orthoframe/bench/internal/markdown"
	"github.com/orthoframe/orthoframe/internal/dense"
)

// limits measures the best rate of the product kernel, and that of streaming the 24 MB
// that a logarithm on St(100000,10) touches.
func (b *bench) limits() error {
	const order, rows, cols = 48, 100_000, 10
	var w dense.Work[float64]
	a, c := dense.Of(square(order, 1)), dense.New[float64](order, order)
	x, y, z := dense.New[float64](rows, cols), dense.New[float64](rows, cols), dense.New[float64](rows, cols)
	x.Zero() // untouched pages would all be one page of zeros
	y.Zero()
	t, err := b.race.Run(func() error { w.Mul(c, a, a); return nil }, func() error { z.Combine(1, x, 1, y); return nil })
	markdown.Header(b.out, "Limit", "Rate")
	markdown.Row(b.out, "The product, in float64", markdown.Number(2*order*order*order/t[0]/1e9)+" GFLOP/s")
	markdown.Row(b.out, "Memory", markdown.Number(3*8*rows*cols/t[1]/1e9)+" GB/s")
	return err
}
