//go:build wasm

package main

import "github.com/orthoframe/orthoframe/internal/fault"

// The exports on sets of count frames, or of count pairs.

//go:wasmexport mean
func mean(count, weights int32) int32 {
	return serve(func(c *call) error { return c.keep(c.Mean(c.matrix(), c.list(count), c.numbers(int(weights)))) })
}

//go:wasmexport median
func median(count, weights int32) int32 {
	return serve(func(c *call) error { return c.keep(c.Median(c.matrix(), c.list(count), c.numbers(int(weights)))) })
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

//go:wasmexport pairedDistances
func pairedDistances(count, starts, ends int32) int32 {
	return serve(func(c *call) error {
		if count == 0 { // the library refuses empty lists, but JavaScript takes them
			c.report.Certified = true
			return nil
		}
		return c.keep(c.PairedDistances(c.numbers(int(count)), c.list(starts), c.list(ends)))
	})
}

// logs gives the tangents, and then their distances, lower bounds and certificates. It
// calls Log for each pair, since Manifold.Logs has only one report for all of them.
//
//go:wasmexport logs
func logs(count, starts, ends int32) int32 {
	return serve(func(c *call) error {
		tangents, reports := c.list(count), c.table(3, int(count))
		from, to := c.list(starts), c.list(ends)
		for i, tangent := range tangents {
			report, err := c.Log(tangent, from[min(i, len(from)-1)], to[min(i, len(to)-1)])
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
