package frames

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/stiefel/internal/ambient"
	"github.com/orthoframe/orthoframe/stiefel/internal/jacobi"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
	"github.com/orthoframe/orthoframe/stiefel/internal/series"
)

// ExpDerivative sets dst to the derivative of Exp(velocity + t·x) at t = 0.
func (g *Geometry[T]) ExpDerivative(dst dense.Matrix[T], velocity, x ambient.Split[T]) error {
	s, w := g.space, &g.space.Work
	defer w.Release(w.Mark())
	if err := ambient.CheckAngle[T](g.angle(velocity)); err != nil {
		return s.Blame(err)
	}
	if !g.expands(velocity) {
		return g.byPlanes(&dst, velocity, x, (*jacobi.Derivative).Forward)
	}
	v, change, own, other := g.variation, s.Blank(&velocity.U), w.Matrix(s.P, s.P), w.Matrix(s.P, s.P)
	v.A.Copy(x.Inner)
	w.TMul(own, velocity.Normal, x.Normal)
	v.G.CombineT(1, own, 1, own)
	v.End(change.Inner, own, other)
	w.Mul(change.Normal, x.Normal, own)
	w.MulAdd(change.Normal, 1, velocity.Normal, other, 1)
	return s.JoinFinite(&dst, change)
}

// LogDerivative sets dst to the change of the velocity that moves its end v by x.
func (g *Geometry[T]) LogDerivative(dst dense.Matrix[T], velocity ambient.Split[T], v, x dense.Matrix[T]) error {
	s, w := g.space, &g.space.Work
	defer w.Release(w.Mark())
	moved := s.Split(&velocity.U, &x)
	// A proof of shortness rules out a conjugate point, which the iteration need not notice.
	if g.expands(velocity) && g.near.Shortest() {
		change, overlap, own, other := s.Blank(&velocity.U), w.Matrix(s.P, s.P), w.Matrix(s.P, s.P), w.Matrix(s.P, s.P)
		w.TMul(overlap, &velocity.U, &v)
		if g.near.Differentiate(g.variation, own, other, overlap, moved.Inner, ambient.DefaultTolerance[T](s.P)) {
			change.Inner.Copy(g.variation.A)
			w.Mul(change.Normal, moved.Normal, own)
			w.MulAdd(change.Normal, 1, velocity.Normal, other, 1)
			return s.JoinFinite(&dst, change)
		}
	}
	return g.byPlanes(&dst, velocity, moved, (*jacobi.Derivative).Backward)
}

// expands reports whether the series reach a velocity, and leaves them expanded there.
func (g *Geometry[T]) expands(velocity ambient.Split[T]) bool {
	s := g.series()
	if g.variation == nil {
		g.variation = series.NewVariation(s.Series)
	}
	s.A.Copy(velocity.Inner)
	g.space.Work.Gram(s.G, velocity.Normal)
	return s.Expand(g.variation.Accuracy()) <= 2*dense.Epsilon[T]()
}

// fields is the memory for derivatives along long geodesics.
type fields struct {
	work       reduced.Work
	derivative jacobi.Derivative
}

// byPlanes applies the derivative or its inverse to x, in the basis [U Q] and beyond it.
func (g *Geometry[T]) byPlanes(dst *dense.Matrix[T], velocity, x ambient.Split[T],
	apply func(d *jacobi.Derivative, within, beyond reduced.Matrix) error,
) error {
	s, w := g.space, &g.space.Work
	if g.fields == nil {
		g.fields = new(fields)
	}
	wide, d := &g.fields.work, &g.fields.derivative
	defer wide.Release(0)
	f, coordinates, err := s.Basis(velocity)
	if err == nil {
		err = d.Set(wide, widen(wide, coordinates), g.beta, dense.Epsilon[T]())
	}
	if err != nil {
		return err
	}
	within, beyond := g.resolve(f, x)
	image, factor := widen(wide, within), reduced.Matrix(nil)
	if s.N > s.P+s.Q {
		factor = wide.Matrix(s.P, s.P)
	}
	if err := apply(d, image, factor); err != nil {
		return err
	}
	result := w.Matrix(s.N, s.P)
	dense.Convert(within, image)
	if w.Mul(result, f, within); factor != nil {
		dense.Convert(within.Top(), factor)
		w.MulAdd(result, 1, beyond, within.Top(), 1)
	}
	if _, err := ambient.Representable[T](result.Norm()); err != nil {
		return err
	}
	dst.Copy(result)
	return nil
}
