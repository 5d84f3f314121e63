package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/ambient"
)

// Angles sets dst to the principal angles between the spans of the frames u and v, in
// radians, smallest first. v may have another number of columns than u; there are as many
// angles as the narrower has columns. Each is right to a small multiple of the machine
// epsilon, near 0 and near π/2 alike. They do not depend on the metric.
func (m *Manifold[T]) Angles(dst []T, u, v mat.Dense[T]) error {
	if m.translated() {
		return m.translatedAngles(dst, u, v)
	}
	if err := m.hold(); err != nil {
		return err
	}
	defer m.leave()
	first, err := m.frame("stiefel: u", u)
	if err != nil {
		return err
	}
	second, err := m.frameOfAnyWidth(v)
	if err != nil {
		return err
	}
	if first.Cols < second.Cols {
		first, second = second, first
	}
	if err := checkAngles(len(dst), second.Cols); err != nil {
		return err
	}
	return m.space.Angles(dst, &first, &second)
}

// frameOfAnyWidth checks the argument v as a frame with the manifold's number of rows.
func (m *Manifold[T]) frameOfAnyWidth(v mat.Dense[T]) (dense.Matrix[T], error) {
	s := m.space
	if err := dense.Of(v).CheckShape("stiefel: v", s.N, min(max(v.Cols, 1), s.N, 2*maxColumns)); err != nil {
		return dense.Matrix[T]{}, err
	}
	if m.other == nil {
		m.other = &ambient.Space[T]{N: s.N, Tolerance: s.Tolerance, InputTolerance: s.InputTolerance}
	}
	m.other.P = v.Cols
	m.other.Work.Release(0)
	return m.other.Frame("stiefel: v", dense.Of(v))
}

func checkAngles(room, angles int) error {
	if room != angles {
		return fault.New(mat.ErrShape, fault.Subject("stiefel: dst"), " has room for ", room, " angles, but there are ", angles)
	}
	return nil
}
