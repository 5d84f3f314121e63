// Package ambient works on the n × p matrices in which frames and tangents are
// given. It checks them, splits them at a frame, and writes them in the basis
// [U Q], from where on all work is of order p. Every geometry builds on it.
//
// Its functions that return a matrix lend it from the Space's scratch memory.
package ambient

import (
	"errors"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/internal/kernel"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/unitary"
)

// A Space is the shape and the metric of a problem, and its scratch memory.
type Space[T dense.Float] struct {
	N, P, Q int // Q = min(P, N − P) is the number of columns of Q
	Beta    float64
	Spans   bool                  // a frame stands for its span, so a tangent has A = 0
	Complex bool                  // matrices are in the real form of package unitary, and results must be too
	Unitary unitary.Factoriser[T] // set if they are

	Tolerance      float64 // of results
	InputTolerance float64

	Work dense.Work[T]
	qr   mat.QR[T]
	svd  mat.SVD[T]
	lu   mat.LU[T]
}

// DefaultTolerance is the residual that rounding lets an iteration on p columns reach.
func DefaultTolerance[T dense.Float](p int) float64 {
	if kernel.Single[T]() {
		return max(4e-6, 3*dense.Epsilon[T]()*float64(p))
	}
	return max(1e-12, 16*dense.Epsilon[T]()*float64(p))
}

// Representable returns x as a T, or an error if it has overflowed.
func Representable[T dense.Float](x float64) (T, error) {
	if y := T(x); y-y == 0 {
		return y, nil
	}
	return 0, fault.New(mat.ErrRange, "stiefel: the result overflows")
}

// CheckAngle refuses angles whose rounding error is a good part of a radian.
func CheckAngle[T dense.Float](angle float64) error {
	if !(angle*dense.Epsilon[T]() <= 1.0/64) {
		return fault.New(mat.ErrRange, fault.Subject("stiefel: delta"), " is too long: with angles up to ", angle,
			", no digit of the result would be right")
	}
	return nil
}

// Blame adds to an error that an extreme β may be its cause.
func (s *Space[T]) Blame(err error) error {
	if err != nil && max(s.Beta, 1/s.Beta) > 1000 && (errors.Is(err, fault.ErrNoConvergence) || errors.Is(err, fault.ErrRange)) {
		return fault.Wrap(err, "; beta = ", s.Beta, " is extreme, and the likely cause")
	}
	return err
}

// Restrict removes what rounding has added to a complex matrix that its real form cannot have.
func (s *Space[T]) Restrict(x *dense.Matrix[T]) {
	if s.Complex {
		s.Unitary.Restrict(*x)
	}
}
