// Package compute has the work that several commands share, and the estimates of its memory.
package compute

import (
	"errors"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/advice"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/prepare"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

type matrix = mat.Dense[float64]

// Explain rewords a library error about a problem's frames in terms of files and flags.
func Explain(err error, o options.Options, p prepare.Problem) error {
	return advice.OnFrames(err, o, p.Frames.Name, p.Tangents.Name)
}

// Log returns the logarithm from the first frame to the second.
func Log(c call.Call, p prepare.Problem) (tangent format.Array, r stiefel.Report, err error) {
	if err := c.Memory.Reserve(p.Size(1, 0) + ToSolve(p)); err != nil {
		return tangent, r, err
	}
	tangent = p.Blank(1)
	r, err = p.Log(tangent.At(0), p.Frames.At(0), p.Frames.At(1))
	if err != nil {
		err = advice.OnPair(err, c.Options, p.Frames.Name(0), p.Frames.Name(1))
	}
	return tangent, r, err
}

// Distances gives keep the distance that each pair would have alone, aligned if the call says so.
// The pairs go to the library in chunks. Of the report it fills in Certified and LowerBound.
func Distances(c call.Call, p prepare.Problem, pairs prepare.Pairing, keep func(k int, distance float64)) (stiefel.Report, error) {
	size, total := chunkSize(c.Options, p, pairs.Count), stiefel.Report{Certified: true}
	from, to, distances := make([]matrix, size), make([]matrix, size), make([]float64, size)
	var aligned format.Array
	if c.Align != options.Unaligned {
		aligned = p.Blank(size)
	}
	c.Console.Begin("distances", pairs.Count)
	for first := 0; first < pairs.Count; first += size {
		count := min(size, pairs.Count-first)
		for k := range count {
			i, j := pairs.At(first + k)
			from[k], to[k] = p.Frames.At(i), p.Frames.At(j)
			if c.Align == options.Unaligned {
				continue
			}
			if err := p.Align(aligned.At(k), matrix{}, to[k], from[k], c.Align.Kind()); err != nil {
				return total, advice.OnMatrix(err, p.Frames.Name(j))
			}
			to[k] = aligned.At(k)
		}
		c.Console.Resume(first)
		r, err := p.PairedDistances(distances[:count], from[:count], to[:count])
		if err != nil {
			return total, explainChunk(err, c.Options, p, pairs, first)
		}
		total.Certified, total.LowerBound = total.Certified && r.Certified, max(total.LowerBound, r.LowerBound)
		for k, distance := range distances[:count] {
			keep(first+k, distance)
		}
	}
	return total, nil
}

// explainChunk names the frames of the pair that failed, in the chunk that starts at pair first.
func explainChunk(err error, o options.Options, p prepare.Problem, pairs prepare.Pairing, first int) error {
	k, named := advice.Argument(err, "to")
	if !named {
		return Explain(err, o, p)
	}
	if cause, wrapped := errors.Unwrap(err).(*stiefel.Error); wrapped {
		err = cause
	}
	i, j := pairs.At(first + k)
	return advice.OnPair(err, o, p.Frames.Name(i), p.Frames.Name(j))
}

// workers returns how many goroutines share so many pairs.
func workers(o options.Options, pairs int) int {
	if o.Trace {
		return 1
	}
	return min(o.Solver.Workers, pairs, 256)
}

// chunkSize trades the wait for the slowest worker at the end of a chunk against
// the memory of its headers, and of its copies.
func chunkSize(o options.Options, p prepare.Problem, pairs int) int {
	const mostPairs, mostEntries = 2048, 1 << 18
	if !copies(o, p) {
		return min(pairs, mostPairs)
	}
	return min(pairs, mostPairs, max(workers(o, pairs), mostEntries/(p.N*p.P)))
}

// copies reports whether the frames of a chunk are copied: to align them, or by the library.
func copies(o options.Options, p prepare.Problem) bool {
	return o.Align != options.Unaligned || !p.Form.IsPlain()
}
