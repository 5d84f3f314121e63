package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/ambient"
	"github.com/orthoframe/orthoframe/stiefel/internal/geometry"
	"github.com/orthoframe/orthoframe/stiefel/internal/table"
)

// Distances sets the square matrix dst to the distance between every two of the
// points. Options.Workers goroutines share the pairs, each with scratch memory
// of its own. The results are those of [Manifold.Distance], bit for bit; with a mass matrix
// or complex frames, to rounding.
func (m *Manifold[T]) Distances(dst mat.Dense[T], points []mat.Dense[T]) (Report, error) {
	if m.translated() {
		t := m.translate(len(points))
		defer t.leave()
		report, err := t.plain.Distances(dst, t.ins("points", points))
		return t.lengths(dense.Of(dst), report, err)
	}
	if err := m.hold(); err != nil {
		return Report{}, err
	}
	defer m.leave()
	if err := m.checkPoints(points); err != nil {
		return Report{}, err
	}
	count := len(points)
	if err := dense.Of(dst).CheckShape("stiefel: dst", count, count); err != nil {
		return Report{}, err
	}
	distances := m.space.Work.Matrix(count, count)
	report, err := m.workers().Fill(distances, points)
	if err == nil {
		_, err = ambient.Representable[T](report.Distance)
	}
	if err == nil {
		dense.Of(dst).Copy(distances)
	}
	return reported(report, err)
}

// Logs sets dst[i] to the logarithm from from[i] to to[i]. A list of one frame is paired
// with every frame of the other. Options.Workers goroutines share the pairs, and each
// result is that of [Manifold.Log], bit for bit.
func (m *Manifold[T]) Logs(dst, from, to []mat.Dense[T]) (Report, error) {
	if m.translated() {
		return m.translatedPairs(dst, nil, from, to)
	}
	if err := m.hold(); err != nil {
		return Report{}, err
	}
	defer m.leave()
	s := m.space
	if err := checkPairs(len(dst), len(from), len(to)); err != nil {
		return Report{}, err
	}
	for i, x := range dst {
		if err := s.Shaped("stiefel: dst", dense.Of(x)); err != nil {
			return Report{}, fault.Rename(err, "dst", fault.Item("dst", i))
		}
	}
	if shareEntries(&s.Work, dst[0], dst[1:], nil) {
		return Report{}, fault.New(ErrParameter, "stiefel: two of the matrices in dst overlap")
	}
	tangents := s.Work.Matrix(len(dst), s.N*s.P)
	report, err := m.workers().Pairs(tangents, nil, from, to)
	for i := 0; i < len(dst) && err == nil; i++ {
		dense.Of(dst[i]).Copy(dense.Shape(tangents.Row(i), s.N, s.P))
	}
	return reported(report, err)
}

// PairedDistances sets dst[i] to the distance from from[i] to to[i]. The lists are
// paired as in [Manifold.Logs], and each result is that of [Manifold.Distance], bit for bit.
func (m *Manifold[T]) PairedDistances(dst []T, from, to []mat.Dense[T]) (Report, error) {
	if m.translated() {
		return m.translatedPairs(nil, dst, from, to)
	}
	if err := m.hold(); err != nil {
		return Report{}, err
	}
	defer m.leave()
	if err := checkPairs(len(dst), len(from), len(to)); err != nil {
		return Report{}, err
	}
	distances := m.space.Work.Vector(len(dst))
	report, err := m.workers().Pairs(nil, distances, from, to)
	if err == nil {
		_, err = ambient.Representable[T](report.Distance)
	}
	if err == nil {
		copy(dst, distances)
	}
	return reported(report, err)
}

// checkPairs checks the lengths of two lists of frames and of their results.
func checkPairs(results, from, to int) error {
	switch {
	case from == 0 || to == 0:
		return fault.New(mat.ErrShape, "stiefel: there are no pairs: from has ", from, " frames and to has ", to)
	case from != to && from != 1 && to != 1:
		return fault.New(mat.ErrShape, "stiefel: from has ", from, " frames and to has ", to, "; they need as many, or one of them a single frame")
	case results != max(from, to):
		return fault.New(mat.ErrShape, "stiefel: dst has room for ", results, " results, but there are ", max(from, to), " pairs")
	}
	return nil
}

// workers returns the pool for many pairs, whose members each have one goroutine.
func (m *Manifold[T]) workers() *table.Pool[T] {
	if m.pool == nil {
		members, o := make([]geometry.Geometry[T], m.opts.workers()), m.opts
		o.Workers = 1
		for i := range members {
			member := build[T](m.space.N, m.space.P, m.space.Beta, o)
			if m.space.Spans {
				member.spans()
			}
			members[i] = member.geometry
		}
		m.pool = table.NewPool(members)
	}
	return m.pool
}
