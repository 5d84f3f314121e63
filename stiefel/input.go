package stiefel

import (
	"math"
	"strconv"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// The functions here check an argument and bring it into working form. What
// they return may be scratch memory, which the exported method releases.

// A split is an n × p matrix X written at the frame U as U·inner + normal, with
// normal orthogonal to U. For a tangent, inner is A and normal is QB.
type split[T mat.Float] struct{ u, inner, normal *dense.Matrix[T] }

func (s split[T]) scale(a float64) {
	s.inner.Scale(T(a), s.inner)
	s.normal.Scale(T(a), s.normal)
}

// blank lends a split at u with arbitrary contents.
func (m *Manifold[T]) blank(u *dense.Matrix[T]) split[T] {
	return split[T]{u, m.work.Matrix(m.p, m.p), m.work.Matrix(m.n, m.p)}
}

// shaped checks that x is an n × p view.
func (m *Manifold[T]) shaped(name string, x *dense.Matrix[T]) error {
	return x.CheckShape(name, m.n, m.p)
}

// matrix checks that x is a finite n × p matrix.
func (m *Manifold[T]) matrix(name string, x *dense.Matrix[T]) error {
	if err := m.shaped(name, x); err != nil {
		return err
	}
	return x.CheckFinite(name)
}

// frame returns x if it is orthonormal to rounding, and its nearest frame if it
// is within the input tolerance.
func (m *Manifold[T]) frame(name string, x *dense.Matrix[T]) (*dense.Matrix[T], error) {
	w := &m.work
	if err := m.shaped(name, x); err != nil {
		return x, err
	}
	defect := m.defect(x)
	if m.negligible(defect) {
		return x, nil
	}
	if largest := defect.MaxAbs(); !(largest <= m.opts.InputTolerance) {
		if err := x.CheckFinite(name); err != nil {
			return x, err
		}
		if math.IsNaN(largest) { // the products overflowed
			largest = math.Inf(1)
		}
		symbol := name[len("stiefel: "):]
		return x, fault.New(ErrNotOrthonormal, name, " is not orthonormal: max |", symbol, "ᵀ", symbol, " − I| = ",
			largest, "; see Nearest")
	}
	nearest := w.Matrix(m.n, m.p)
	if defect.Norm() > 0.5 || !m.polish(nearest, x, defect) {
		return nearest, m.polar(name, nearest, x)
	}
	return nearest, nil
}

// negligible reports whether the defect xᵀx − I is too small to matter to a
// result, or no larger than the rounding of its own sums.
func (m *Manifold[T]) negligible(defect *dense.Matrix[T]) bool {
	harmless := min(m.opts.Tolerance, 1e-12) / 16
	rounding := dense.Epsilon[T]() * (float64(8+m.p) + math.Sqrt(float64(m.n))/16)
	return math.Sqrt(defect.Dot(defect)) <= min(max(harmless, rounding), m.opts.InputTolerance)
}

// split writes x at the frame u. It takes x over, as the normal part.
func (m *Manifold[T]) split(u, x *dense.Matrix[T]) split[T] {
	s := split[T]{u, m.work.Matrix(m.p, m.p), x}
	m.work.TMul(s.inner, u, x)
	m.work.MulAdd(x, -1, u, s.inner, 1)
	return s
}

// join sets dst ← U·inner + normal, using s up. dst may be U.
func (m *Manifold[T]) join(dst *dense.Matrix[T], s split[T]) {
	m.work.MulAdd(s.normal, 1, s.u, s.inner, 1)
	dst.Copy(s.normal)
}

// tangentPart is split for an x that is tangent but for rounding.
func (m *Manifold[T]) tangentPart(u, x *dense.Matrix[T]) split[T] {
	s := m.split(u, x)
	s.inner.Skew(m.work.Clone(s.inner))
	return s
}

// tangent checks that x is tangent at the frame u, and returns its tangent part.
func (m *Manifold[T]) tangent(name string, u *dense.Matrix[T], x *dense.Matrix[T]) (split[T], error) {
	if err := m.matrix(name, x); err != nil {
		return split[T]{}, err
	}
	size := x.Norm()
	if T(4*size)*0 != 0 {
		return split[T]{}, fault.New(mat.ErrRange, name, " is too long: its norm is ", size)
	}
	s := m.split(u, m.work.Clone(x))
	part := m.work.Matrix(m.p, m.p)
	part.Sym(s.inner)
	// The second term admits a zero tangent that is made of rounding errors.
	allowed := m.opts.InputTolerance*size + 4*dense.Epsilon[T]()
	if part.Norm() > allowed && part.MaxAbs() > allowed {
		return s, fault.New(ErrNotTangent, name, " is not tangent at u: its symmetric part along u is ",
			part.MaxAbs()/size, " of its norm; see Project")
	}
	part.Skew(s.inner)
	s.inner = part
	return s, nil
}

// velocity checks a frame and a tangent at it.
func (m *Manifold[T]) velocity(u *dense.Matrix[T], name string, delta *dense.Matrix[T]) (split[T], error) {
	base, err := m.frame("stiefel: u", u)
	if err != nil {
		return split[T]{}, err
	}
	return m.tangent(name, base, delta)
}

// length returns the norm of a tangent in the metric.
func (m *Manifold[T]) length(s split[T]) float64 {
	return math.Hypot(math.Sqrt(m.beta)*s.inner.Norm(), s.normal.Norm())
}

// checkPoints checks a set of frames, and names the one at fault.
func (m *Manifold[T]) checkPoints(points []mat.Dense[T]) error {
	if len(points) == 0 {
		return fault.New(mat.ErrShape, "stiefel: points is empty")
	}
	for i, x := range points {
		mark := m.work.Mark()
		_, err := m.frame(pointName, dense.Of(x))
		if err != nil { // only now is the name worth an allocation
			_, err = m.frame("stiefel: points["+strconv.Itoa(i)+"]", dense.Of(x))
			return err
		}
		m.work.Release(mark)
	}
	return nil
}

// pointName is the name of a frame that checkPoints has passed.
const pointName = "stiefel: point"
