package far

import "math"

// memory is how many steps L-BFGS remembers. Each costs two paths of storage.
const memory = 6

// descent is the state of L-BFGS (Nocedal, 1980) on a path's energy. Steps are
// compared across paths as plain matrices, and projected when they are used.
type descent struct {
	*Solver
	smooth  matrix // the inverse of the energy's second difference along the path
	moves   [memory]path
	changes [memory]path // of the gradient
	curves  [memory]float64
	count   int // of pairs stored since the last restart
}

// shorten lowers the energy of x until a step would gain less than the given
// share of it, and returns the energy.
func (s *Solver) shorten(x path, precision float64) (float64, error) {
	const (
		limit = 2000
		// No frame moves further than this in a step, or it could jump a ridge.
		stride = 0.7
	)
	w, segments := &s.w, x.segments()
	defer w.Release(w.Mark())
	d := s.newDescent(segments)
	gradient, step, trial, trialGradient := s.newPath(segments), s.newPath(segments), s.newPath(segments), s.newPath(segments)
	energy := s.pathEnergy(gradient, x)
	// Far from β = 1 the energy has stiff and soft directions, and the slope
	// understates what is left to gain.
	precision /= max(s.beta, 1/s.beta)
	for range limit {
		d.direction(step, gradient, x)
		slope := step.Dot(gradient.matrix)
		if err := s.Step(math.Sqrt(math.Abs(slope))); err != nil {
			return energy, err
		}
		if slope > 0 && d.count > 0 {
			d.count = 0
			continue
		}
		if !(-slope > precision*energy) {
			break
		}
		size, trialEnergy := 1.0, math.Inf(1)
		for k := range segments {
			size = min(size, stride*math.Sqrt(max(1, float64(s.p)/4))/step.frame(k).Norm())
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
		d.remember(step, size, trialGradient, gradient)
		x.Copy(trial.matrix)
		energy, gradient, trialGradient = trialEnergy, trialGradient, gradient
	}
	return energy, nil
}

func (s *Solver) newDescent(segments int) descent {
	d := descent{Solver: s, smooth: s.w.Matrix(segments+1, segments+1)}
	for i := range segments + 1 {
		for j := range segments + 1 {
			d.smooth.Set(i, j, float64(min(i, j)*(segments-max(i, j)))/float64(2*segments*segments))
		}
	}
	for i := range memory {
		d.moves[i], d.changes[i] = s.newPath(segments), s.newPath(segments)
	}
	return d
}

// direction sets step to the quasi-Newton step at x, by the two-loop recursion.
func (d *descent) direction(step, gradient, x path) {
	w := &d.w
	defer w.Release(w.Mark())
	rest := d.newPath(x.segments())
	rest.Scale(-1, gradient.matrix)
	var weights [memory]float64
	oldest := max(0, d.count-memory)
	for age := d.count - 1; age >= oldest; age-- {
		i := age % memory
		weights[i] = d.moves[i].Dot(rest.matrix) / d.curves[i]
		rest.Add(-weights[i], d.changes[i].matrix)
	}
	// The first guess at the inverse Hessian: turns within the span weigh β.
	turn := 1 / math.Sqrt(d.beta)
	if d.beta != 1 {
		d.project(rest, x, turn)
	}
	w.Mul(step.matrix, d.smooth, rest.matrix)
	if d.beta != 1 {
		d.project(step, x, turn)
	}
	for age := oldest; age < d.count; age++ {
		i := age % memory
		step.Add(weights[i]-d.changes[i].Dot(step.matrix)/d.curves[i], d.moves[i].matrix)
	}
	d.project(step, x, 1)
}

// remember stores a step, unless the energy curved downwards along it.
func (d *descent) remember(step path, size float64, after, before path) {
	curve := size * (step.Dot(after.matrix) - step.Dot(before.matrix))
	if !(curve > 0) {
		return
	}
	i := d.count % memory
	d.moves[i].Scale(size, step.matrix)
	d.changes[i].Combine(1, after.matrix, -1, before.matrix)
	d.curves[i] = curve
	d.count++
}
