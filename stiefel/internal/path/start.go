package path

import (
	"math"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
)

// starts makes the paths t ↦ exp(tX)·E·exp(tD) that end at the target: for any
// skew D and Γ, X is the logarithm of V₀·diag(exp(−D), exp Γ), where the
// rotation V₀ completes the target.
type starts struct {
	completion reduced.Completion[float64]
	rotation   matrix                // V₀
	curve      reduced.Flow[float64] // X and D
}

func (s *Solver) complete() error {
	s.starts.rotation = s.w.Matrix(s.m, s.m)
	return s.starts.completion.Complete(s.w, s.starts.rotation, s.Target)
}

// draw chooses the curve of a start: D = Γ = 0 for the first, and random
// detours of several sizes for the others.
func (s *Solver) draw(start int) error {
	w, curve, m, p := s.w, &s.starts.curve, s.m, s.p
	defer w.Release(w.Mark())
	v := w.Clone(s.starts.rotation)
	size := 0.0
	if start > 0 {
		size = [...]float64{2, 0.7, 1.3}[start%3]
	}
	// D comes last, so that curve.A is left holding it.
	for _, block := range [...][2]int{{p, m - p}, {0, p}} {
		first, order := block[0], block[1]
		noise, turn := w.Matrix(order, order), w.Matrix(order, order)
		reduced.Scatter(noise, &s.random, size/math.Sqrt(float64(2*order)))
		turn.CombineT(1, noise, -1, noise)
		if err := curve.A.FactorizeSkew(mat.Dense[float64](*turn)); err != nil {
			return err
		}
		if err := curve.A.Rotation(mat.Dense[float64](*turn), -1); err != nil {
			return err
		}
		w.Mul(v.View(0, first, m, order), s.starts.rotation.View(0, first, m, order), turn)
	}
	curve.Tau = 1
	return curve.X.FactorizeRotation(mat.Dense[float64](*v))
}

// oppose chooses the curve whose Γ is half a turn from that of the best
// geodesic, in the plane where H(X)₂₂ is least.
func (s *Solver) oppose() error {
	w, curve, m, p, q := s.w, &s.starts.curve, s.m, s.p, s.m-s.p
	defer w.Release(w.Mark())
	v, weak, gamma := w.Matrix(m, m), w.Matrix(q, q), w.Matrix(q, q)
	if err := curve.Set(w, s.best.Velocity, s.Beta); err != nil {
		return err
	}
	if err := curve.X.Rotation(mat.Dense[float64](*v), 1); err != nil {
		return err
	}
	x := reduced.PlanesOf(&curve.X)
	if err := s.prover.Weakest(weak, x.Cotangent(w, 1).View(p, p, q, q)); err != nil {
		return err
	}
	reduced.HalfTurn(w, gamma, weak, 0, 1)
	w.Mul(v.View(0, p, m, q), w.Clone(v.View(0, p, m, q)), gamma)
	return curve.X.FactorizeRotation(mat.Dense[float64](*v))
}

// initialVelocity sets dst to the velocity at E of the first start.
func (s *Solver) initialVelocity(dst matrix) {
	w := s.w
	defer w.Release(w.Mark())
	x := w.Matrix(s.m, s.m)
	_ = s.starts.curve.X.Generator(mat.Dense[float64](*x)) // it fails on a wrong shape alone
	dst.Copy(x.View(0, 0, s.m, s.p))
}

// lay lends a path along the start's curve. It is bent a little, because a
// symmetric curve can sit on a saddle of the energy.
func (s *Solver) lay(segments int) path {
	w := s.w
	x := s.newPath(segments)
	defer w.Release(w.Mark())
	bend, point := w.Matrix(s.m, s.p), w.Matrix(s.m, s.p)
	reduced.Scatter(bend, &s.random, 0.1/math.Sqrt(float64(s.m)))
	x.frame(0).SetIdentity()
	for k := 1; k < segments; k++ {
		t := float64(k) / float64(segments)
		s.starts.curve.Carry(w, point, x.frame(0), t)
		point.Add(math.Sin(math.Pi*t), bend)
		reduced.Orthonormalize(s.w, x.frame(k), point)
	}
	x.frame(segments).Copy(s.Target)
	return x
}
