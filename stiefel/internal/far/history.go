package far

// maxMemory is the most steps that a history can hold.
const maxMemory = 20

// A history is the memory of L-BFGS (Nocedal, 1980): the last steps, and how the
// gradient changed over each. They belong to different tangent spaces, but are
// compared as plain matrices; the caller projects the result.
type history struct {
	moves, changes  [maxMemory]matrix
	curves, weights [maxMemory]float64
	memory          int
	count           int // of steps stored since the last restart
}

// reserve takes room for so many steps shaped like x.
func (h *history) reserve(w *work, memory int, x matrix) {
	h.memory = memory
	for i := range memory {
		h.moves[i], h.changes[i] = w.Matrix(x.Rows, x.Cols), w.Matrix(x.Rows, x.Cols)
	}
}

// remember stores the move size·step, and returns the change of the gradient and
// its product with the move. If that is not positive, nothing is stored.
func (h *history) remember(step matrix, size float64, after, before matrix) (change matrix, curve float64) {
	curve = size * (step.Dot(after) - step.Dot(before))
	if !(curve > 0) {
		return nil, 0
	}
	i := h.count % h.memory
	h.moves[i].Scale(size, step)
	h.changes[i].Combine(1, after, -1, before)
	h.curves[i] = curve
	h.count++
	return h.changes[i], curve
}

// unwind is the first loop of the two-loop recursion, on x = −gradient. The
// caller then applies its guess at the inverse Hessian, and calls rewind.
func (h *history) unwind(x matrix) {
	for age := h.count - 1; age >= max(0, h.count-h.memory); age-- {
		i := age % h.memory
		h.weights[i] = h.moves[i].Dot(x) / h.curves[i]
		x.Add(-h.weights[i], h.changes[i])
	}
}

// rewind is the second loop, which leaves the quasi-Newton step in x.
func (h *history) rewind(x matrix) {
	for age := max(0, h.count-h.memory); age < h.count; age++ {
		i := age % h.memory
		x.Add(h.weights[i]-h.changes[i].Dot(x)/h.curves[i], h.moves[i])
	}
}
