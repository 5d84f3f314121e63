// Package align finds the turn R that brings X·R nearest to a reference Y. Each
// function is given the overlap XᵀY, and makes tr RᵀXᵀY greatest among the turns
// of its kind. For square frames it keeps to those that give X·R the orientation of Y.
package align

import (
	"math"
	"slices"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/unitary"
)

// An Aligner keeps the memory of its searches. Its zero value is ready.
type Aligner[T dense.Float] struct {
	svd        mat.SVD[T]
	lu         mat.LU[T]
	assignment assignment
}

// Signs sets turn to a diagonal of ±1.
func (a *Aligner[T]) Signs(w *dense.Work[T], turn, overlap *dense.Matrix[T], square bool) {
	a.assignment.reset(overlap.Rows)
	a.place(turn, overlap)
	if square && a.reflects(w, turn, overlap) {
		a.flip(turn, overlap)
	}
}

// Order sets turn to a permutation with signs.
func (a *Aligner[T]) Order(w *dense.Work[T], turn, overlap *dense.Matrix[T], square bool) {
	s := &a.assignment
	s.reset(overlap.Rows)
	s.gains = slices.Grow(s.gains[:0], s.size*s.size)[:s.size*s.size]
	dense.Convert(dense.Shape(s.gains, s.size, s.size), overlap)
	s.solve()
	a.place(turn, overlap)
	if square && a.reflects(w, turn, overlap) {
		s.reverse()
		a.place(turn, overlap)
		if a.reflects(w, turn, overlap) {
			a.flip(turn, overlap)
		}
	}
}

// Rotation sets turn to the polar factor of the overlap (Procrustes). That of
// square frames is the overlap itself, which takes X to Y.
func (a *Aligner[T]) Rotation(w *dense.Work[T], turn, overlap *dense.Matrix[T]) error {
	err := a.svd.Factorize(mat.Dense[T](*overlap))
	if err == nil {
		w.MulT(turn, dense.Of(a.svd.U()), dense.Of(a.svd.V()))
	}
	return err
}

// Phases is Signs, or Order, for complex matrices in the real form of package unitary.
func (a *Aligner[T]) Phases(turn, overlap *dense.Matrix[T], reorder bool) {
	s := &a.assignment
	modulus := func(i, j int) float64 { return overlap.View(2*i, 2*j, 1, 2).Norm() }
	s.reset(overlap.Rows / 2)
	if reorder {
		s.gains = s.gains[:0]
		for k := range s.size * s.size {
			s.gains = append(s.gains, modulus(k/s.size, k%s.size))
		}
		s.solve()
	}
	turn.Zero()
	for j, i := range s.rows {
		block := turn.View(2*i, 2*j, 2, 2)
		block.SetIdentity()
		if modulus(i, j) > dense.Epsilon[T]() {
			block.Copy(overlap.View(2*i, 2*j, 2, 2))
			unitary.Restrict(block)
			block.Scale(T(math.Sqrt2/block.Norm()), block)
		}
	}
}

// place sets turn to the assignment, with the signs of the overlap.
func (a *Aligner[T]) place(turn, overlap *dense.Matrix[T]) {
	turn.Zero()
	for j, i := range a.assignment.rows {
		turn.Set(i, j, 1)
		if overlap.At(i, j) < 0 {
			turn.Set(i, j, -1)
		}
	}
}

// flip negates the column whose sign matters least.
func (a *Aligner[T]) flip(turn, overlap *dense.Matrix[T]) {
	rows, least := a.assignment.rows, 0
	for j, i := range rows {
		if turn.At(i, j)*overlap.At(i, j) < turn.At(rows[least], least)*overlap.At(rows[least], least) {
			least = j
		}
	}
	turn.Set(rows[least], least, -turn.At(rows[least], least))
}

// reflects reports whether square frames are of opposite orientation after the turn.
func (a *Aligner[T]) reflects(w *dense.Work[T], turn, overlap *dense.Matrix[T]) bool {
	defer w.Release(w.Mark())
	after := w.Matrix(turn.Rows, turn.Rows)
	w.TMul(after, turn, overlap)
	_ = a.lu.Factorize(mat.Dense[T](*after)) // it is orthogonal
	_, sign := a.lu.LogDet()
	return sign < 0
}
