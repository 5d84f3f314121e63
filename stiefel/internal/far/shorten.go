package far

import "math"

// shorten lowers the energy of x by L-BFGS, until a step would gain less than
// the given share of it, and returns the energy.
func (s *Solver) shorten(x path, precision float64) (float64, error) {
	const (
		limit  = 2000
		memory = 6 // each step remembered costs two paths of storage
	)
	w, segments := &s.w, x.segments()
	defer w.Release(w.Mark())
	var h history
	h.reserve(w, memory, x.matrix)
	smooth := s.smoother(segments)
	gradient, trialGradient := s.newPath(segments), s.newPath(segments)
	step, trial := s.newPath(segments), s.newPath(segments)
	energy := s.pathEnergy(gradient, x)
	// Far from β = 1 the energy has stiff and soft directions, and the slope
	// understates what is left to gain.
	precision /= max(s.beta, 1/s.beta)
	for range limit {
		trial.Scale(-1, gradient.matrix)
		h.unwind(trial.matrix)
		s.precondition(step, trial, x, smooth)
		h.rewind(step.matrix)
		s.project(step, x, 1)
		slope := step.Dot(gradient.matrix)
		if err := s.Step(math.Sqrt(math.Abs(slope))); err != nil {
			return energy, err
		}
		if slope > 0 && h.count > 0 {
			h.count = 0
			continue
		}
		if !(-slope > precision*energy) {
			break
		}
		size, trialEnergy := 1.0, math.Inf(1)
		for k := range segments {
			size = min(size, s.stride()/step.frame(k).Norm())
		}
		for ; size > 1e-9; size /= 3 {
			s.move(trial, x, step, size)
			if trialEnergy = s.pathEnergy(trialGradient, trial); trialEnergy <= energy+1e-4*size*slope {
				break
			}
		}
		if !(trialEnergy < energy) {
			break
		}
		h.remember(step.matrix, size, trialGradient.matrix, gradient.matrix)
		x.Copy(trial.matrix)
		energy, gradient, trialGradient = trialEnergy, trialGradient, gradient
	}
	return energy, nil
}

// stride is how far a frame or a velocity may move in one step. A longer step could jump a ridge.
func (s *Solver) stride() float64 { return 0.35 * math.Sqrt(float64(max(4, s.p))) }

// smoother lends the inverse of the energy's second difference along a path.
func (s *Solver) smoother(segments int) matrix {
	smooth := s.w.Matrix(segments+1, segments+1)
	for i := range smooth.Rows {
		for j := range smooth.Cols {
			smooth.Set(i, j, float64(min(i, j)*(segments-max(i, j)))/float64(2*segments*segments))
		}
	}
	return smooth
}

// precondition sets dst to a guess at the inverse Hessian at x times g, and
// overwrites g. It smooths along the path, and weighs turns within the span by 1/β.
func (s *Solver) precondition(dst, g, x path, smooth matrix) {
	if s.beta == 1 {
		s.w.Mul(dst.matrix, smooth, g.matrix)
		return
	}
	turn := 1 / math.Sqrt(s.beta)
	s.project(g, x, turn)
	s.w.Mul(dst.matrix, smooth, g.matrix)
	s.project(dst, x, turn)
}
