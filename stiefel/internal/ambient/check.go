package ambient

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// The functions here check an argument and bring it into working form. The name
// opens the error's message, as in "stiefel: u".

// Shaped checks that x is an n × p view.
func (s *Space[T]) Shaped(name fault.Subject, x *dense.Matrix[T]) error {
	return x.CheckShape(name, s.N, s.P)
}

// Matrix checks that x is a finite n × p matrix.
func (s *Space[T]) Matrix(name fault.Subject, x *dense.Matrix[T]) error {
	if err := s.Shaped(name, x); err != nil {
		return err
	}
	return x.CheckFinite(name)
}

// Frame returns x if it is orthonormal to rounding, and its nearest frame if it
// is within the input tolerance.
func (s *Space[T]) Frame(name fault.Subject, x *dense.Matrix[T]) (dense.Matrix[T], error) {
	w := &s.Work
	if err := s.Shaped(name, x); err != nil {
		return *x, err
	}
	if s.N == 3 && defectInSpace(x) <= s.Leeway() {
		return *x, nil
	}
	defect := s.Defect(x)
	if s.negligible(defect) {
		return *x, nil
	}
	if largest := defect.MaxAbs(); !(largest <= s.InputTolerance) {
		if err := x.CheckFinite(name); err != nil {
			return *x, err
		}
		if math.IsNaN(largest) { // the products overflowed
			largest = math.Inf(1)
		}
		symbol := name.Argument()
		return *x, fault.New(fault.ErrNotOrthonormal, name, " is not orthonormal: max |", symbol, "ᵀ", symbol, " − I| = ",
			largest, "; see Nearest")
	}
	nearest := w.Matrix(s.N, s.P)
	if defect.Norm() > 0.5 || !s.Polish(nearest, x, defect) {
		return *nearest, s.Polar(name, nearest, x)
	}
	return *nearest, nil
}

func (s *Space[T]) negligible(defect *dense.Matrix[T]) bool {
	return math.Sqrt(defect.Dot(defect)) <= s.Leeway()
}

// Leeway is the norm of a defect xᵀx − I that is too small to matter to a result,
// or no larger than the rounding of its own sums.
func (s *Space[T]) Leeway() float64 {
	harmless := min(s.Tolerance, 1e-12) / 16
	rounding := dense.Epsilon[T]() * (float64(8+s.P) + math.Sqrt(float64(s.N))/16)
	return min(max(harmless, rounding), s.InputTolerance)
}

// defectInSpace returns ‖xᵀx − I‖ for three rows. Setting up a product would
// take as long as the rest of an orientation's logarithm.
func defectInSpace[T dense.Float](x *dense.Matrix[T]) float64 {
	a, b, c := x.Row(0), x.Row(1), x.Row(2)
	var sum T
	for j := range a {
		e := a[j]*a[j] + b[j]*b[j] + c[j]*c[j] - 1
		sum += e * e
		for k := range j {
			e = a[j]*a[k] + b[j]*b[k] + c[j]*c[k]
			sum += 2 * e * e
		}
	}
	return math.Sqrt(float64(sum))
}

// Tangent checks that x is tangent at the frame u, whose name is at, and returns its tangent part.
func (s *Space[T]) Tangent(name fault.Subject, at string, u, x *dense.Matrix[T]) (Split[T], error) {
	if err := s.Matrix(name, x); err != nil {
		return Split[T]{}, err
	}
	size := x.Norm()
	if T(4*size)*0 != 0 {
		return Split[T]{}, fault.New(mat.ErrRange, name, " is too long: its norm is ", size)
	}
	y := s.Split(u, x)
	excess := y.Inner
	y.Inner = s.twist(excess)
	excess.Add(-1, y.Inner)
	// The second term admits a zero tangent that is made of rounding errors.
	allowed := s.InputTolerance*size + 4*dense.Epsilon[T]()
	if excess.Norm() > allowed && excess.MaxAbs() > allowed {
		part := "symmetric part"
		if s.Spans {
			part = "part"
		}
		return y, fault.New(fault.ErrNotTangent, name, " is not tangent at ", fault.Whole(at), ": its ", part, " along ", fault.Whole(at), " is ",
			excess.MaxAbs()/size, " of its norm; see Project")
	}
	return y, nil
}

// Velocity checks the frame u and a tangent at it.
func (s *Space[T]) Velocity(u *dense.Matrix[T], name fault.Subject, delta *dense.Matrix[T]) (Split[T], error) {
	base, err := s.Frame("stiefel: u", u)
	if err != nil {
		return Split[T]{}, err
	}
	return s.Tangent(name, "u", &base, delta)
}

// Nearest checks x, and sets dst to its nearest frame.
func (s *Space[T]) Nearest(dst, x *dense.Matrix[T]) error {
	if err := s.Matrix("stiefel: x", x); err != nil {
		return err
	}
	return s.Polar("stiefel: x", dst, x)
}

// Point returns the frame for an x that has passed Frame before.
func (s *Space[T]) Point(x mat.Dense[T]) dense.Matrix[T] {
	frame, _ := s.Frame("stiefel: point", dense.Of(x))
	return frame
}
