package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// An Alignment is a kind of turn of a frame within its span.
type Alignment int

const (
	// BySigns negates columns, which an SVD leaves arbitrary. Complex columns take any phase.
	BySigns Alignment = iota
	// ByOrder reorders them too, by the best assignment, for modes that swap.
	ByOrder
	// ByRotation takes any orthogonal turn (Procrustes), for modes that mix. A complex turn is unitary.
	ByRotation
)

// Align sets dst to x·turn, for the p × p turn of the given kind that brings it
// nearest to reference in the Frobenius norm. A square frame takes the reference's
// orientation, at the least cost, so that a path joins the two.
//
// The turn is written too, unless it is empty. An operator reduced in x becomes
// turnᵀ·operator·turn, and a velocity at x becomes velocity·turn.
func (m *Manifold[T]) Align(dst, turn, x, reference mat.Dense[T], kind Alignment) error {
	if m.translated() {
		return m.translatedAlign(dst, turn, x, reference, kind)
	}
	if kind < BySigns || kind > ByRotation {
		return fault.New(ErrParameter, "stiefel: alignment ", int(kind), " is not BySigns, ByOrder or ByRotation")
	}
	if err := m.enter(dst); err != nil {
		return err
	}
	defer m.leave()
	s, wanted := m.space, turn.Rows != 0 || turn.Cols != 0
	if wanted {
		if err := dense.Of(turn).CheckShape("stiefel: turn", s.P, s.P); err != nil {
			return err
		}
		if shareEntries(&s.Work, dst, []mat.Dense[T]{turn}, nil) {
			return fault.New(ErrParameter, "stiefel: the outputs dst and turn overlap")
		}
	}
	from, overlap, err := m.overlap(x, reference)
	if err != nil {
		return err
	}
	r, result := s.Work.Matrix(s.P, s.P), s.Work.Matrix(s.N, s.P)
	switch {
	case s.Complex && kind != ByRotation:
		m.aligner.Phases(r, overlap, kind == ByOrder)
	case kind == BySigns:
		m.aligner.Signs(&s.Work, r, overlap, s.Q == 0)
	case kind == ByOrder:
		m.aligner.Order(&s.Work, r, overlap, s.Q == 0)
	default:
		if err = m.aligner.Rotation(&s.Work, r, overlap); err == nil && s.Complex {
			err = s.Unitary.Polar(&s.Work, *r)
		}
	}
	if err != nil {
		return err
	}
	s.Work.Mul(result, &from, r)
	dense.Of(dst).Copy(result)
	if wanted {
		dense.Of(turn).Copy(r)
	}
	return nil
}

// AlignSigns sets dst to x with each column negated whose inner product with the
// same column of reference is negative, and returns how many those were.
//
// An SVD or an eigenvalue solver leaves the sign of each column arbitrary, so
// two bases that mean the same can be far apart as frames. Align them before
// taking a logarithm, a mean or an interpolant. This rule for each column can
// make a square frame a reflection of the reference; [Manifold.Align] does not.
//
// A complex column is multiplied by the phase that makes that inner product positive, and
// counts as flipped if it turns by more than a right angle.
func (m *Manifold[T]) AlignSigns(dst, x, reference mat.Dense[T]) (flipped int, err error) {
	if m.translated() {
		t := m.translate(2)
		defer t.leave()
		flipped, err := t.plain.AlignSigns(t.out("stiefel: dst", dst), t.in("stiefel: x", x), t.in("stiefel: reference", reference))
		return flipped, t.end(err)
	}
	if err := m.enter(dst); err != nil {
		return 0, err
	}
	defer m.leave()
	from, overlap, err := m.overlap(x, reference)
	if err != nil {
		return 0, err
	}
	s := m.space
	if flipped = s.FlipColumns(dense.Of(dst), &from, overlap); !s.Complex {
		return flipped, nil
	}
	turn := s.Work.Matrix(s.P, s.P)
	m.aligner.Phases(turn, overlap, false)
	s.Work.Mul(dense.Of(dst), &from, turn) // coordinates, so they do not overlap
	return flipped / 2, nil
}

// overlap checks two frames, and lends the first and xᵀ·reference.
func (m *Manifold[T]) overlap(x, reference mat.Dense[T]) (from dense.Matrix[T], overlap *dense.Matrix[T], err error) {
	if from, err = m.frame("stiefel: x", x); err != nil {
		return from, nil, err
	}
	to, err := m.frame("stiefel: reference", reference)
	if err != nil {
		return from, nil, err
	}
	overlap = m.space.Work.Matrix(m.space.P, m.space.P)
	m.space.Work.TMul(overlap, &from, &to)
	return from, overlap, nil
}
