package table

import (
	"math/bits"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/geometry"
)

// A job is the pairs of one call, and where their results go.
type job[T dense.Float] struct {
	from, to []mat.Dense[T]

	table     *dense.Matrix[T] // if set, the pairs are those of from with itself
	tangents  *dense.Matrix[T] // nil, or a row for each pair
	distances []T              // nil, or one for each pair
}

// Fill sets the square table to the distances between checked points.
func (c *Pool[T]) Fill(table *dense.Matrix[T], points []mat.Dense[T]) (geometry.Report, error) {
	table.Zero()
	return c.run(job[T]{from: points, table: table}, len(points)*(len(points)-1)/2)
}

// Pairs finds the logarithm from each frame of one list to that of another, where a
// list of one frame serves every pair. It sets the tangents and distances that are not nil.
func (c *Pool[T]) Pairs(tangents *dense.Matrix[T], distances []T, from, to []mat.Dense[T]) (geometry.Report, error) {
	return c.run(job[T]{from: from, to: to, tangents: tangents, distances: distances}, max(len(from), len(to)))
}

// solve does pair k.
func (j *job[T]) solve(g geometry.Geometry[T], k int) (geometry.Report, error) {
	if j.table != nil {
		count := len(j.from)
		before := func(row int) int { return row * (2*count - row - 1) / 2 }
		row := 0
		for step := 1 << bits.Len(uint(count)); step > 0; step /= 2 {
			if row+step < count && before(row+step) <= k {
				row += step
			}
		}
		column := row + 1 + k - before(row)
		report, err := geometry.LogBetween(g, dense.Matrix[T]{}, dense.Matrix[T](j.from[row]), j.from, row, column)
		j.table.Set(row, column, T(report.Distance))
		j.table.Set(column, row, T(report.Distance))
		return report, err
	}
	var tangent dense.Matrix[T]
	if j.tangents != nil {
		tangent = *dense.Shape(j.tangents.Row(k), g.Space().N, g.Space().P)
	}
	first, second := min(k, len(j.from)-1), min(k, len(j.to)-1)
	report, err := g.Log(tangent, dense.Matrix[T](j.from[first]), dense.Matrix[T](j.to[second]), geometry.Hint[T]{})
	if err != nil {
		return report, nameFrames(err, fault.Item("from", first), fault.Item("to", second))
	}
	if j.distances != nil {
		j.distances[k] = T(report.Distance)
	}
	return report, nil
}

// nameFrames returns the error of one logarithm in terms of the lists.
func nameFrames(err error, from, to fault.Argument) error {
	if e, ours := err.(*fault.Error); !ours || len(e.Arguments) == 0 {
		return fault.Wrap(err, ", between ", from, " and ", to)
	}
	return fault.Rename(fault.Rename(err, "u", from), "v", to)
}
