//go:build wasm

package main

import (
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// The exports on sets of count frames, or of count pairs.

//go:wasmexport mean
func mean(count, weights int32) int32 {
	return serve(func(c *call) error { return c.keep(c.Mean(c.matrix(), c.list(count), c.numbers(int(weights)))) })
}

//go:wasmexport pca
func pca(count, components int32) int32 {
	return serve(func(c *call) error {
		return c.keep(c.PCA(c.matrix(), c.list(components), c.numbers(int(components)), c.list(count)))
	})
}

//go:wasmexport distances
func distances(count int32) int32 {
	return serve(func(c *call) error { return c.keep(c.Distances(c.table(int(count), int(count)), c.list(count))) })
}

// pairs gives the tangents of all the pairs, or of none. Then come their
// distances, their lower bounds and their certificates.
//
//go:wasmexport pairs
func pairs(count, tangents int32) int32 {
	return serve(func(c *call) error {
		results, reports := c.list(tangents), c.table(3, int(count))
		from, to := c.list(count), c.list(count)
		var tangent matrix
		if tangents < count { // Distance alone has no report
			tangent = mat.New[float64](c.n, c.p)
		}
		for i := range from {
			if i < len(results) {
				tangent = results[i]
			}
			report, err := c.Log(tangent, from[i], to[i])
			if err != nil {
				return fault.Wrap(err, " (in the pair at index ", i, ")")
			}
			reports.Set(0, i, report.Distance)
			reports.Set(1, i, report.LowerBound)
			reports.Set(2, i, flag(report.Certified))
		}
		return nil
	})
}
