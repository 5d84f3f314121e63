package stiefel

import "github.com/orthoframe/orthoframe/internal/fault"

// progress keeps the report of one solve, and enforces its limit and its trace.
type progress struct {
	Report
	limit int
	trace func(Step) error
}

func (p *progress) begin(method Method) { p.Report = Report{Method: method} }

// step records an iteration. An error from it ends the solve.
func (p *progress) step(residual float64) error {
	if p.exhausted() {
		return p.failure()
	}
	p.Iterations++
	p.Residual = residual
	if p.trace == nil {
		return nil
	}
	return p.trace(Step{p.Method, p.Iterations, residual})
}

func (p *progress) exhausted() bool { return p.Iterations >= p.limit }

func (p *progress) failure() error {
	return fault.New(ErrNoConvergence, "stiefel: no convergence: method ", p.Method.String(),
		" stopped at residual ", p.Residual, " in iteration ", p.Iterations)
}
