package compute

import (
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/advice"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/load"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/prepare"
	"github.com/orthoframe/orthoframe/stiefel"
)

// AtTimes returns a problem in which the second frame of each pair is moved along the geodesic
// to its successor, as far as the time of the first frame. It also reports on those geodesics.
func AtTimes(c call.Call, p prepare.Problem) (prepare.Problem, stiefel.Report, error) {
	count, total := p.Pairs.Count, stiefel.Report{Certified: true}
	if err := c.Memory.Reserve(p.Size(float64(count)+3, 0) + ToSolve(p)); err != nil {
		return p, total, err
	}
	moved, work := p.Blank(count), p.Blank(2)
	tangent, scaled, solved := work.At(0), work.At(1), -1
	c.Console.Begin("geodesics", count)
	for k := range count {
		i, j := p.Pairs.At(k)
		start, since := p.Frames.At(j), p.Frames.Stamp(i).Sub(p.Frames.Stamp(j))
		c.Console.Finish(1)
		if since == 0 {
			copy(moved.At(k).Data, start.Data)
			continue
		}
		if j != solved {
			r, err := logToNext(c, p, j, tangent, scaled)
			if err != nil {
				return p, total, advice.OnPair(err, c.Options, p.Frames.Name(j), p.Frames.Name(j+1))
			}
			solved, total.Certified = j, total.Certified && r.Certified
		}
		share := since / p.Frames.Stamp(j+1).Sub(p.Frames.Stamp(j))
		for e, x := range tangent.Data {
			scaled.Data[e] = share * x
		}
		if err := p.Exp(moved.At(k), start, scaled); err != nil {
			return p, total, advice.OnMatrix(err, p.Frames.Name(j))
		}
	}
	first, pairs := p.Frames.Files[0], p.Pairs
	p.Frames, p.Pairs.At = load.List{}, func(k int) (int, int) {
		i, _ := pairs.At(k)
		return i, first.Content().Count + k
	}
	p.Frames.Add(first)
	p.Frames.Add(load.Computed("the second list at the same times", moved))
	return p, total, nil
}

// logToNext sets dst to the logarithm from frame j to the next, which is aligned in scratch if the call says so.
func logToNext(c call.Call, p prepare.Problem, j int, dst, scratch matrix) (stiefel.Report, error) {
	from, to := p.Frames.At(j), p.Frames.At(j+1)
	if c.Align == options.Unaligned {
		return p.Log(dst, from, to)
	}
	if err := p.Align(scratch, matrix{}, to, from, c.Align.Kind()); err != nil {
		return stiefel.Report{}, err
	}
	return p.Log(dst, from, scratch)
}
