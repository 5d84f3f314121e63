package completion

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/skew"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

// A cayley moves between rotations and skew matrices by Cayley's transform. Its
// zero value is ready.
type cayley struct {
	planes reduced.Planes // of the last logarithm
	doubt  float64        // an estimate of its error

	lu     mat.LU[float64]
	form   skew.Form[float64]
	angles []float64
}

// inverse sets dst ← (I + t·x)⁻¹.
func (c *cayley) inverse(dst matrix, t float64, x matrix) error {
	dst.Scale(t, x)
	dst.AddDiagonal(1)
	if err := c.lu.Factorize(mat.Dense[float64](*dst)); err != nil {
		return err
	}
	dst.SetIdentity()
	return c.lu.Solve(mat.Dense[float64](*dst), mat.Dense[float64](*dst))
}

// turn sets dst to a rotation that agrees with exp z to second order.
func (c *cayley) turn(dst, z matrix) error {
	err := c.inverse(dst, -0.5, z)
	dst.Scale(2, dst)
	dst.AddDiagonal(-1)
	return err
}

// exp sets dst ← exp(t·z). dst may be z.
func (c *cayley) exp(dst, z matrix, t float64) error {
	if err := c.form.FactorizeSkew(mat.Dense[float64](*z)); err != nil {
		return err
	}
	return c.form.Rotation(mat.Dense[float64](*dst), t)
}

// log sets dst to the shortest logarithm of the rotation v.
//
// The skew matrix I − 2(I + v)⁻¹ has v's planes and the angles tan(θ/2), and
// finding those takes a third of the time of a Schur form. Its rounding grows
// with the tangents, so where that would exceed the accuracy, the Schur form serves.
func (c *cayley) log(w *work, dst, v matrix, accuracy float64) error {
	defer w.Release(w.Mark())
	inverse := w.Matrix(v.Rows, v.Rows)
	err := c.inverse(inverse, 1, v)
	if c.doubt = inverse.Norm() * dense.Epsilon[float64]() * math.Sqrt(float64(v.Rows)); err == nil && c.doubt <= accuracy {
		dst.CombineT(-1, inverse, 1, inverse)
		if err := c.form.FactorizeSkew(mat.Dense[float64](*dst)); err != nil {
			return err
		}
		c.planes, c.angles = reduced.PlanesOf(&c.form), c.angles[:0]
		for _, tan := range c.planes.Angles {
			c.angles = append(c.angles, 2*math.Atan(tan))
		}
		c.planes.Angles = c.angles
	} else {
		if err := c.form.FactorizeRotation(mat.Dense[float64](*v)); err != nil {
			return err
		}
		c.planes, c.doubt = reduced.PlanesOf(&c.form), dense.Epsilon[float64]()
	}
	c.planes.Generator(w, dst)
	return nil
}
