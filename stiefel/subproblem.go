package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// QuasiGeodesic solves the subproblem of Mataigne, Zimmermann and Miolane (2025).
// For a rotation v it returns the skew matrix [D −Bᵀ; B C], with D of order p,
// for which
//
//	v = exp([2βD −Bᵀ; B C]) · diag(exp((1 − 2β)D), I).
//
// Options.Method chooses how: [Shooting] is the shooting on SO(n) of their
// appendix, and [Auto] or [Accelerated] is their Algorithm 4.2. Both are local.
// The report's Distance is 0 and Certified is false, as they do not apply.
func QuasiGeodesic[T mat.Float](v mat.Dense[T], p int, beta float64, opts *Options) (mat.Dense[T], Report, error) {
	var o Options
	if opts != nil {
		o = *opts
	}
	if o.Method == Auto {
		o.Method = Accelerated
	}
	var none mat.Dense[T]
	n, target := v.Rows, dense.Of(v)
	if err := target.CheckSquare("stiefel: v"); err != nil {
		return none, Report{}, err
	}
	m, err := New[T](n, n, beta, &o)
	switch {
	case err != nil:
	case p < 1 || p > n:
		err = fault.New(mat.ErrShape, "stiefel: p is ", p, "; it must be from 1 to the order of v, ", n)
	case o.Method != Accelerated && o.Method != Shooting:
		err = fault.New(ErrParameter, "stiefel: the subproblem has no method ", o.Method.String())
	default:
		target, err = m.frame("stiefel: v", target)
	}
	if err != nil {
		return none, Report{}, err
	}
	result := dense.New[T](n, n)
	if err := m.lu.Factorize(mat.Dense[T](*target)); err != nil {
		return none, Report{}, err
	}
	if _, sign := m.lu.LogDet(); sign < 0 {
		return none, Report{}, fault.New(ErrNoPath, "stiefel: v is not a rotation: its determinant is −1")
	}

	m.progress.begin(o.Method)
	s := m.startPublished(p, n-p)
	if o.Method == Shooting {
		err = s.shoot(result, target)
	} else {
		err = s.solveSubproblem(result, target)
	}
	if err != nil {
		return none, m.progress.Report, err
	}
	return mat.Dense[T](*result), m.progress.Report, nil
}

// solveSubproblem is Algorithm 4.2, from the same first estimate as Algorithm 4.1.
func (s *published[T]) solveSubproblem(result, v *dense.Matrix[T]) error {
	s.v.Copy(v)
	s.estimate()
	for { // done ends it at the iteration limit
		s.unwind()
		if done, err := s.done(s.lag()); done {
			result.Copy(s.log)
			result.View(0, 0, s.p, s.p).Copy(s.a)
			return err
		}
		s.extrapolate()
	}
}
