package skew

import (
	"errors"

	"github.com/orthoframe/orthoframe/internal/kernel"
	"github.com/orthoframe/orthoframe/mat"
)

// The kinds of error that this package adds to those of mat, for use with errors.Is.
var (
	// ErrNotSkew is for a matrix too far from skew to be taken as its skew part.
	ErrNotSkew = errors.New("not skew")
	// ErrNotOrthogonal is for a matrix too far from orthogonal to be taken as
	// its nearest rotation.
	ErrNotOrthogonal = errors.New("not orthogonal")
	// ErrReflection is for an orthogonal matrix of determinant −1, which has no
	// real logarithm.
	ErrReflection = errors.New("a reflection")
)

// inputTolerance is how far an input may be from skew or from orthogonal.
func inputTolerance[T mat.Float]() float64 {
	if kernel.Single[T]() {
		return 1e-3
	}
	return 1e-5
}

// Exp returns the rotation exp(a) for a skew matrix a. Its errors are those of
// [Form.FactorizeSkew] and [Form.Rotation].
func Exp[T mat.Float](a mat.Dense[T]) (mat.Dense[T], error) {
	var f Form[T]
	if err := f.FactorizeSkew(a); err != nil {
		return mat.Dense[T]{}, err
	}
	rotation := mat.New[T](a.Rows, a.Rows)
	if err := f.Rotation(rotation, 1); err != nil {
		return mat.Dense[T]{}, err
	}
	return rotation, nil
}

// Log returns the shortest logarithm of a rotation: a real, exactly skew matrix
// with angles of at most π. If an angle is exactly π, several logarithms are
// equally short, and it returns the same one every time. Its errors are those of
// [Form.FactorizeRotation].
func Log[T mat.Float](rotation mat.Dense[T]) (mat.Dense[T], error) {
	var f Form[T]
	if err := f.FactorizeRotation(rotation); err != nil {
		return mat.Dense[T]{}, err
	}
	a := mat.New[T](rotation.Rows, rotation.Rows)
	return a, f.Generator(a)
}
