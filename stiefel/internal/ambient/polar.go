package ambient

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// Polar sets dst to the frame nearest to x, by the SVD. dst may be x.
func (s *Space[T]) Polar(name fault.Subject, dst, x *dense.Matrix[T]) error {
	if err := s.svd.Factorize(mat.Dense[T](*x)); err != nil {
		return err
	}
	values := s.svd.Values()
	largest, least := float64(values[0]), float64(values[s.P-1])
	if !(least > largest*dense.Epsilon[T]()*(2*math.Sqrt(float64(s.N))+float64(s.P))) {
		return fault.New(mat.ErrSingular, name, " does not have full column rank: its singular values run from ",
			largest, " down to ", least)
	}
	s.Work.MulT(dst, dense.Of(s.svd.U()), dense.Of(s.svd.V()))
	if s.Complex {
		return s.Unitary.Polar(&s.Work, *dst)
	}
	return nil
}

// Defect lends xᵀx − I.
func (s *Space[T]) Defect(x *dense.Matrix[T]) *dense.Matrix[T] {
	e := s.Work.Matrix(s.P, s.P)
	s.Work.Gram(e, x)
	e.AddDiagonal(-1)
	return e
}

// Polish is Polar by products, for a well-conditioned x with the given defect.
// It reports whether it succeeded.
func (s *Space[T]) Polish(dst, x, defect *dense.Matrix[T]) bool {
	defer s.Work.Release(s.Work.Mark())
	factor := s.Work.Matrix(s.P, s.P)
	if !s.Work.InverseSqrt(factor, defect) {
		return false
	}
	s.Work.Mul(dst, x, factor)
	return true
}

// QFactor sets dst to the Q of x = QR, where R has no negative diagonal entry.
func (s *Space[T]) QFactor(dst, x *dense.Matrix[T]) error {
	if err := s.qr.Factorize(mat.Dense[T](*x)); err != nil {
		return err
	}
	if err := s.qr.Q(mat.Dense[T](*dst)); err != nil {
		return err
	}
	s.FlipColumns(dst, dst, dense.Of(s.qr.R()))
	return nil
}

// FlipColumns sets dst to x with the columns negated where the diagonal of signs
// is negative, and returns how many those were. dst may be x.
func (s *Space[T]) FlipColumns(dst, x, signs *dense.Matrix[T]) (flipped int) {
	factors := s.Work.Vector(s.P)
	for j := range factors {
		if factors[j] = 1; signs.At(j, j) < 0 {
			factors[j] = -1
			flipped++
		}
	}
	for i := range s.N {
		row := dst.Row(i)
		for j, value := range x.Row(i) {
			row[j] = factors[j] * value
		}
	}
	return flipped
}
