package stiefel

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// A Retraction is a way to make a frame of U + Δ. It agrees with Exp to first
// order, and does not depend on the metric.
type Retraction int

// The retractions (Absil, Mahony and Sepulchre, 2008, section 4.1).
const (
	Polar Retraction = iota // the nearest frame
	QR                      // the Q factor, with a positive diagonal in R
)

// Retract sets dst to the retraction of the tangent delta at u.
func (m *Manifold[T]) Retract(dst, u, delta mat.Dense[T], kind Retraction) error {
	defer m.work.Release(m.work.Mark())
	if err := m.checkRetraction(dense.Of(dst), kind); err != nil {
		return err
	}
	step, err := m.velocity(dense.Of(u), "stiefel: delta", dense.Of(delta))
	if err != nil {
		return err
	}
	return m.retract(dense.Of(dst), step, kind)
}

func (m *Manifold[T]) checkRetraction(dst *dense.Matrix[T], kind Retraction) error {
	if kind != Polar && kind != QR {
		return fault.New(ErrParameter, "stiefel: retraction ", int(kind), " is neither Polar nor QR")
	}
	return m.shaped("stiefel: dst", dst)
}

// retract is Retract for a checked tangent.
func (m *Manifold[T]) retract(dst *dense.Matrix[T], step split[T], kind Retraction) error {
	w := &m.work
	defer w.Release(w.Mark())
	if err := checkAngle[T](step.inner.Norm() + step.normal.Norm()); err != nil {
		return err
	}
	sum := w.Clone(step.normal)
	w.MulAdd(sum, 1, step.u, step.inner, 1)
	sum.Add(1, step.u)
	if kind == QR {
		return m.qFactor(dst, sum)
	}
	// The singular values of U + Δ are at least 1, so a small defect bounds its condition.
	if defect := m.defect(sum); defect.Norm() <= 8 && m.polish(dst, sum, defect) {
		return nil
	}
	return m.polar("stiefel: u + delta", dst, sum)
}

// qFactor sets dst to the Q of x = QR, where R has no negative diagonal entry.
func (m *Manifold[T]) qFactor(dst, x *dense.Matrix[T]) error {
	if err := m.qr.Factorize(mat.Dense[T](*x)); err != nil {
		return err
	}
	if err := m.qr.Q(mat.Dense[T](*dst)); err != nil {
		return err
	}
	m.flipColumns(dst, dst, dense.Of(m.qr.R()))
	return nil
}

// InverseRetract sets dst to the tangent at u whose retraction is v (Kaneko,
// Fiori and Tanaka, 2013). A retraction reaches only part of the manifold; a
// frame beyond it gives [mat.ErrRange].
func (m *Manifold[T]) InverseRetract(dst, u, v mat.Dense[T], kind Retraction) error {
	w := &m.work
	defer w.Release(w.Mark())
	if err := m.checkRetraction(dense.Of(dst), kind); err != nil {
		return err
	}
	pair, err := m.pair(dense.Of(u), dense.Of(v))
	if err != nil {
		return err
	}
	chord := m.splitChord(&pair)
	// U + Δ = V·R for a symmetric or triangular R, and M·R = I + A with M = UᵀV.
	overlap, r, product := w.Clone(chord.inner), w.Matrix(m.p, m.p), w.Matrix(m.p, m.p)
	overlap.AddDiagonal(1)
	if kind == Polar && m.symmetricFactor(r, overlap) || kind == QR && m.triangularFactor(r, overlap) {
		step, end := m.blank(chord.u), w.Matrix(m.n, m.p)
		w.Mul(product, overlap, r)
		step.inner.Skew(product)
		w.Mul(step.normal, chord.normal, r)
		// Towards the edge of the range R is ill-conditioned, so the result is checked.
		if m.retract(end, step, kind) == nil {
			end.Add(-1, chord.normal)
			w.MulAdd(end, -1, chord.u, overlap, 1)
			if end.Norm() <= 100*defaultTolerance[T](m.p) {
				return m.joinFinite(dense.Of(dst), step)
			}
		}
	}
	return fault.New(mat.ErrRange, "stiefel: v is too far from u for the retraction to reach it; see Log")
}

// symmetricFactor solves M·R + R·Mᵀ = 2I by Newton's iteration for the sign of M
// (Roberts, 1980). R is positive definite just when that sign is I.
func (m *Manifold[T]) symmetricFactor(r, overlap *dense.Matrix[T]) bool {
	const limit = 100
	w, p := &m.work, m.p
	defer w.Release(w.Mark())
	sign, inverse, half := w.Clone(overlap), w.Matrix(p, p), w.Matrix(p, p)
	r.SetIdentity()
	for range limit {
		half.SetIdentity()
		if m.lu.Factorize(mat.Dense[T](*sign)) != nil || m.lu.Solve(mat.Dense[T](*inverse), mat.Dense[T](*half)) != nil {
			return false
		}
		half.Add(-1, sign)
		last := half.Norm() <= math.Sqrt(dense.Epsilon[T]())
		sign.Combine(0.5, sign, 0.5, inverse)
		w.Mul(half, inverse, r)
		w.MulTAdd(r, 0.5, half, inverse, 0.5)
		if last {
			return true
		}
	}
	return false
}

// triangularFactor finds the upper triangular R for which M·R = I + A with A
// skew. Column operations make M unit lower triangular, L; column j of I + A is
// then the combination of L's first j + 1 columns that has the entries on and
// above the diagonal, which the columns before it dictate.
func (m *Manifold[T]) triangularFactor(r, overlap *dense.Matrix[T]) bool {
	w, p := &m.work, m.p
	defer w.Release(w.Mark())
	l, columns := w.Matrix(p, p), w.Matrix(p, p) // both transposed: a column to a row
	l.Transpose(overlap)
	for j := range p {
		lower, column := l.Band(j, 1), columns.Band(j, 1)
		for k := range j {
			lower.Add(-l.At(j, k), l.Band(k, 1))
		}
		pivot := l.At(j, j)
		if !(pivot > 0) { // it has the sign of R's diagonal entry
			return false
		}
		lower.Scale(1/pivot, lower)
		column.Zero()
		for k := range j {
			column.Add(-columns.At(k, j)-columns.At(j, k), l.Band(k, 1))
		}
		column.Add(1-columns.At(j, j), lower)
	}
	l.Transpose(columns)
	return m.lu.Factorize(mat.Dense[T](*overlap)) == nil && m.lu.Solve(mat.Dense[T](*r), mat.Dense[T](*l)) == nil
}
