package stiefel

import "github.com/orthoframe/orthoframe/internal/fault"

// A Step describes one iteration to Options.Trace.
type Step struct {
	Method    Method  // the method, or the stage of Auto, at work
	Iteration int     // from 1
	Residual  float64 // as in Report; while a path is shortened, the size of its gradient
}

// A Report describes a logarithm. For the many behind a mean, a curve or a table
// of distances, it describes the worst: the largest Distance and Residual, the
// last stage that any needed, and Certified only if all are.
type Report struct {
	// Distance is the length of the geodesic. For a mean, it is instead the
	// weighted root mean square of the distances to the points.
	Distance float64
	// Residual is the last value of the quantity that Options.Tolerance bounds.
	Residual float64
	// Iterations counts the steps of all stages, starts and pairs, or a mean's rounds.
	Iterations int
	// Method is the method, or the stage of Auto, that finished.
	Method Method
	// Certified says that the geodesic is proven shortest. False means "the best
	// found", not "not shortest".
	Certified bool
	// LowerBound is a length that no path undercuts. It equals Distance when Certified.
	LowerBound float64
}

// noLogarithms returns the report of an empty set, for include to add to.
func noLogarithms() Report { return Report{Certified: true} }

func (r *Report) include(one Report) {
	r.Distance, r.Residual = max(r.Distance, one.Distance), max(r.Residual, one.Residual)
	r.LowerBound = max(r.LowerBound, one.LowerBound)
	r.Iterations += one.Iterations
	r.Certified = r.Certified && one.Certified
	if r.Method != Path {
		r.Method = one.Method
	}
}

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
