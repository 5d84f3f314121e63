package stiefel

import (
	"math/rand/v2"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// These are the translations that take more than converting each argument.

// translatedPairs is Logs, or PairedDistances. Each pair has a basis of its own.
func (m *Manifold[T]) translatedPairs(tangents []mat.Dense[T], distances []T, from, to []mat.Dense[T]) (Report, error) {
	t, count := m.translate(2), len(tangents)+len(distances)
	defer t.leave()
	if t.err == nil {
		t.err = checkPairs(count, len(from), len(to))
	}
	results, starts, ends := t.list(len(tangents)), t.list(count), t.list(count)
	for i := 0; i < count && t.err == nil; i++ {
		if i > 0 {
			m.coder.Open(2)
		}
		if len(tangents) > 0 {
			results[i] = t.item("dst", i, tangents[i], true)
		}
		starts[i], ends[i] = t.item("from", i%len(from), from[i%len(from)], false), t.item("to", i%len(to), to[i%len(to)], false)
	}
	if t.err == nil && len(tangents) > 0 {
		t.distinct(tangents[0], tangents[1:], nil)
	}
	if t.err != nil {
		return Report{}, t.err
	}
	var report Report
	var err error
	if len(tangents) > 0 {
		report, err = t.plain.Logs(results, starts, ends)
	} else {
		report, err = t.plain.PairedDistances(distances, starts, ends)
	}
	if _, ours := err.(*Error); ours && len(from) < count {
		err = fault.Rename(err, "from", fault.Item("from", 0))
	} else if ours && len(to) < count {
		err = fault.Rename(err, "to", fault.Item("to", 0))
	}
	return t.lengths(dense.Shape(distances, 1, len(distances)), report, err)
}

func (m *Manifold[T]) translatedPCA(mean mat.Dense[T], directions []mat.Dense[T], variances []float64, points []mat.Dense[T]) (Report, error) {
	t := m.translate(len(points))
	defer t.leave()
	centre, axes := t.out("stiefel: mean", mean), t.outs("directions", directions)
	same, _ := any(variances).([]T)
	t.distinct(mean, directions, same)
	report, err := t.plain.PCA(centre, axes, variances, t.ins("points", points))
	for i := 0; i < len(axes) && err == nil; i++ {
		dense.Of(axes[i]).Scale(T(1/t.unit()), dense.Of(axes[i]))
		if variances != nil {
			variances[i] /= float64(m.coder.Width())
		}
	}
	return t.report(report, err)
}

func (m *Manifold[T]) translatedAlign(dst, turn, x, reference mat.Dense[T], kind Alignment) error {
	t := m.translate(2)
	defer t.leave()
	aligned, factor := t.out("stiefel: dst", dst), mat.Dense[T]{}
	if t.err == nil && (turn.Rows != 0 || turn.Cols != 0) {
		if err := dense.Of(turn).CheckShape("stiefel: turn", m.coder.P, m.space.P); err != nil {
			return err
		}
		t.distinct(dst, []mat.Dense[T]{turn}, nil)
		factor = mat.Dense[T](*m.coder.Factor(dense.Of(turn)))
	}
	return t.end(t.plain.Align(aligned, factor, t.in("stiefel: x", x), t.in("stiefel: reference", reference), kind))
}

// translatedAngles keeps one of each two equal angles of complex frames.
func (m *Manifold[T]) translatedAngles(dst []T, u, v mat.Dense[T]) error {
	n, p, width := m.space.N, m.space.P, m.coder.Width()
	if err := dense.Of(v).CheckShape("stiefel: v", n, width*min(max(v.Cols/width, 1), n, maxColumns)); err != nil {
		return err
	}
	if err := checkAngles(len(dst), min(p, v.Cols)/width); err != nil {
		return err
	}
	t := m.translate(2 + (v.Cols-1)/p)
	defer t.leave()
	first, second := t.in("stiefel: u", u), t.encode("stiefel: v", v)
	if t.err != nil {
		return t.err
	}
	angles := m.space.Work.Vector(width * len(dst))
	err := t.plain.Angles(angles, first, second)
	for i := 0; i < len(dst) && err == nil; i++ {
		dst[i] = angles[width*i]
	}
	return err
}

// translatedRandom draws a frame, or a tangent if there is a frame u for it.
func (m *Manifold[T]) translatedRandom(dst mat.Dense[T], source rand.Source, u ...mat.Dense[T]) error {
	t := m.translate(1 + len(u))
	defer t.leave()
	y := t.out("stiefel: dst", dst)
	if t.err != nil || source == nil {
		return t.end(errNoSource())
	}
	s := t.plain.space
	defer s.Work.Release(0)
	var base dense.Matrix[T]
	var err error
	if len(u) > 0 {
		base, err = t.plain.frame("stiefel: u", t.in("stiefel: u", u[0]))
	}
	draw := t.in("stiefel: source", mat.Dense[T](*m.space.Gaussian(source)))
	switch {
	case t.err != nil || err != nil:
	case len(u) == 0:
		err = s.QFactor(dense.Of(y), dense.Of(draw))
	default:
		tangent := s.RandomTangent(&base, dense.Of(draw))
		tangent.Scale(1/t.unit(), tangent)
		err = s.JoinFinite(dense.Of(y), tangent)
	}
	return t.end(err)
}
