package series

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
)

// A Solver finds the A and G of the geodesic from U to a frame V nearby. With
// M = UᵀV they solve the p × p equation
//
//	M·exp(−τA) = C(A, G).
//
// Each step corrects them by an approximate inverse of the equation's Jacobian.
type Solver[T dense.Float] struct {
	*Series[T]
	m, x, y  *dense.Matrix[T]
	residual *dense.Matrix[T]
	rotation *dense.Matrix[T] // exp(−τA)
	factors  stack[T]         // L, P₁ and P₂ of correct
	recipe   [3][slotG + 1]T  // the factors as combinations of the terms
}

// NewSolver returns a solver that works in the given series.
func NewSolver[T dense.Float](series *Series[T]) *Solver[T] {
	p := series.A.Rows
	return &Solver[T]{
		Series: series, m: dense.New[T](p, p), x: dense.New[T](p, p), y: dense.New[T](p, p),
		factors: newStack[T](3, p), recipe: recipe[T](series.beta),
	}
}

// Solve finds A and G, given k = UᵀV − I, and calls step with each residual.
// It reports whether it reached the tolerance, and gives up as soon as it slows.
//
// A hint is nil, or 2p² elements that start as zeros. Solve leaves in it how far
// the solution lay from the first guess, which hardly changes from one pair to
// a similar one, and adds that to the guess when it is given the hint again.
func (s *Solver[T]) Solve(k *dense.Matrix[T], hint []T, tolerance float64, step func(float64) error) (bool, error) {
	if s.flipped(k) {
		return false, nil
	}
	s.guess(k)
	if hint == nil {
		return s.iterate(tolerance, false, step)
	}
	p := k.Rows
	offsetA, offsetG := dense.Shape(hint, p, p), dense.Shape(hint[p*p:], p, p)
	warm := offsetA.Norm()+offsetG.Norm() > 0
	s.A.Add(1, offsetA)
	s.G.Add(1, offsetG)
	offsetA.Add(-1, s.A)
	offsetG.Add(-1, s.G)
	found, err := s.iterate(tolerance, warm, step)
	offsetA.Add(1, s.A)
	offsetG.Add(1, s.G)
	if !found {
		clear(hint)
	}
	return found, err
}

// flipped reports whether a column has turned so far that the iteration would
// crawl, in a metric that has a cheap solver for far frames.
func (s *Solver[T]) flipped(k *dense.Matrix[T]) bool {
	for i := range k.Rows {
		if k.At(i, i) < -1.7 {
			return s.tau >= 0
		}
	}
	return false
}

// guess sets A and G to their first-order values.
func (s *Solver[T]) guess(k *dense.Matrix[T]) {
	s.m.Copy(k)
	s.m.AddDiagonal(1)
	s.A.Skew(k)
	s.x.Copy(k)
	s.w.TMulAdd(s.x, 0.5, k, k, 1)
	s.G.CombineT(-1, s.x, -1, s.x) // I − MᵀM
}

// iterate improves the present A and G. If they are warm, it sums the series in
// full from the start, since a rough sum would throw their digits away.
func (s *Solver[T]) iterate(tolerance float64, warm bool, step func(float64) error) (bool, error) {
	const (
		limit = 100
		// Below this residual the Jacobian no longer changes enough to matter.
		settled = 1e-2
	)
	// A step that keeps more of the residual than this is slow. At that rate the
	// whole solve would cost about as much as the stage that comes next.
	slow := 0.75
	if s.tau >= 0 {
		slow = 0.5
	}
	last := math.Sqrt(s.A.Dot(s.A) + math.Abs(s.G.Trace()))
	rate, strikes, fresh := min(0.1, last*last), 0, true
	if warm {
		rate = 0
	}
	for range limit {
		// An error below what the next step will leave does no harm.
		residual, truncation := s.miss(max(last*rate*rate/2, tolerance/16))
		if math.IsInf(truncation, 0) || math.IsNaN(residual) {
			break
		}
		if err := step(residual); err != nil {
			return false, err
		}
		if residual+truncation <= tolerance {
			return true, nil
		}
		if residual > slow*last {
			if strikes++; strikes > 2 {
				break
			}
		}
		if fresh {
			s.refresh()
		}
		s.correct(s.A, s.G)
		rate, last, fresh = min(0.1, residual/last), residual, residual > settled
	}
	return false, nil
}

// miss sets the residual R = M·exp(−τA) − C, and returns its norm and a bound on its error.
func (s *Solver[T]) miss(accuracy float64) (norm, truncation float64) {
	if truncation = s.Expand(accuracy); math.IsInf(truncation, 0) {
		return truncation, truncation
	}
	rotation, rest := s.Rotation(-1, accuracy)
	s.rotation, s.residual = rotation, s.Cosine()
	if s.tau == 0 {
		s.residual.Combine(1, s.m, -1, s.residual)
	} else {
		s.w.MulAdd(s.residual, 1, s.m, rotation, -1)
	}
	return s.residual.Norm(), truncation + rest
}

// Normalizer sets dst to W = exp(−τA)·F⁻¹ at the solution, so that
// QB = (V − UM)·W. It reports false where F is so near to singular that W
// would spoil the accuracy, which happens only towards the cut locus.
//
// With e = I − cFFᵀ, F⁻¹ = cFᵀ(I + e)(I + e²)(I + e⁴)…, since ‖F‖₂ ≤ 1.
func (s *Solver[T]) Normalizer(dst *dense.Matrix[T], tolerance float64) bool {
	const limit = 8
	w, f := s.w, s.Sinc()
	e, square, product, next := s.parts.item[0], s.parts.item[1], s.x, s.y
	product.CombineT(0, f, T(min(1.5, float64(f.Rows)/f.Dot(f))), f)
	w.MulAdd(e, -1, f, product, 0)
	e.AddDiagonal(1)
	if s.tau != 0 {
		w.Mul(next, s.rotation, product)
		product, next = next, product
	}
	for range limit {
		if e.Dot(e) <= tolerance/16 {
			e.AddDiagonal(1)
			w.Mul(dst, product, e)
			return true
		}
		w.Mul(square, e, e)
		e.AddDiagonal(1)
		w.Mul(next, product, e)
		e, square, product, next = square, e, next, product
	}
	return false
}

// Sensitivity bounds ‖F⁻¹‖₂², by which a residual grows into the miss of the
// geodesic that is written with the normalizer W. No singular value of W is below 1.
func (s *Solver[T]) Sensitivity(normalizer *dense.Matrix[T]) float64 {
	bound := normalizer.Dot(normalizer) - float64(normalizer.Rows-1)
	if s.angle > 0 && s.angle < math.Pi {
		bound = min(bound, math.Pow(s.angle/math.Sin(s.angle), 2))
	}
	return bound
}

// Shortest reports whether bounds on norms prove the solution to be the
// shortest geodesic. It is the cheap form of the convexity test of package
// proof, and false means only that the bounds do not suffice.
func (s *Solver[T]) Shortest() bool {
	switch angle := s.angle; {
	case s.beta < 0.5:
		return max(angle, s.tau*s.twist) <= math.Pi/2
	case !(angle < math.Pi):
		return false
	case angle <= math.Pi/2 || s.beta >= 1:
		return true
	default:
		// θ·cot θ is concave in θ², so it lies above its chord.
		room := angle * angle / (1 - angle/math.Tan(angle))
		s.w.Mul(s.x, s.G, s.G)
		return math.Sqrt(s.x.Norm()) <= room
	}
}
