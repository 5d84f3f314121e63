package frames

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/stiefel/internal/ambient"
	"github.com/orthoframe/orthoframe/stiefel/internal/geometry"
	"github.com/orthoframe/orthoframe/stiefel/internal/proof"
)

// A pair is the problem of one logarithm.
type pair[T dense.Float] struct {
	ambient.Chord[T]
	memory []T             // for series.Solver.Solve
	guess  dense.Matrix[T] // empty, or an earlier logarithm between almost the same frames
}

// A geodesic is what a stage has found. Its zero value is none. The velocity is
// in one of three forms, whichever is cheapest for the stage.
type geodesic[T dense.Float] struct {
	geometry.Report
	miss   float64 // how far from the target it ends
	whole  *dense.Matrix[T]
	inner  *dense.Matrix[T] // A, beside one of the next two
	normal *dense.Matrix[T] // QB
	factor *dense.Matrix[T] // QB = (D − UUᵀD)·factor, for the chord D
}

// A stage is one way to find a geodesic.
type stage int

const (
	byName stage = iota
	byQuaternion
	byClosedForm
	bySeries
	bySearch
)

// plan lists the stages of the logarithm.
func (g *Geometry[T]) plan() []stage {
	switch s := g.space; {
	case g.named != nil:
		return []stage{byName}
	case s.N == 3 && s.P > 1 && g.beta == 0.5:
		return []stage{byQuaternion}
	case s.Q == 0 || s.P == 1:
		return []stage{byClosedForm}
	}
	return []stage{bySeries, bySearch}
}

// solve lends what a stage finds, which is at least as good as the best so far.
func (g *Geometry[T]) solve(by stage, p *pair[T], best *geodesic[T]) (geodesic[T], error) {
	switch by {
	case byName:
		return g.byName(p)
	case byQuaternion:
		return g.byQuaternion(p)
	case byClosedForm:
		return g.byClosedForm(p)
	case bySeries:
		return g.bySeries(p)
	}
	return g.bySearch(p, best)
}

// Log sets dst, unless it is empty, to the velocity at u of the shortest geodesic to v.
func (g *Geometry[T]) Log(dst, u, v dense.Matrix[T], hint geometry.Hint[T]) (geometry.Report, error) {
	s := g.space
	defer s.Work.Release(s.Work.Mark())
	g.meter.Begin(g.settings.Method)
	p := pair[T]{memory: hint.Memory}
	var err error
	if g.stages[0] == byQuaternion { // the products would take longer than the rest
		p.Chord, err = s.Ends(&u, &v)
	} else {
		p.Chord, err = s.Chord(&u, &v)
	}
	if err != nil {
		return g.meter.Report(), err
	}
	if hint.Guess {
		p.guess = dst
	}
	var best geodesic[T]
	for _, stage := range g.stages {
		if best, err = g.solve(stage, &p, &best); err != nil {
			return best.Report, s.Blame(err)
		}
		if best.Certified {
			break
		}
	}
	return g.deliver(&dst, &p.Chord, &best), nil
}

// deliver writes a geodesic's velocity to dst, unless that is empty, and completes its report.
func (g *Geometry[T]) deliver(dst *dense.Matrix[T], c *ambient.Chord[T], found *geodesic[T]) geometry.Report {
	report := found.Report
	switch {
	case found.factor != nil:
		report.Distance = g.space.Along(dst, c, found.inner, found.factor)
	case found.normal != nil:
		report.Distance = g.space.Deliver(dst, ambient.Split[T]{U: c.U, Inner: found.inner, Normal: found.normal})
	case dst.Rows > 0:
		dst.Copy(found.whole)
	}
	if report.Certified {
		report.LowerBound = report.Distance
	}
	report.LowerBound = max(min(report.LowerBound, report.Distance)-g.allowance(found.miss), 0)
	return report
}

// allowance returns what is taken off a bound so that it holds to within the
// tolerance. It was proven for the geodesic's own end, which misses the target.
func (g *Geometry[T]) allowance(miss float64) float64 {
	const negligible = 1e-10 // keeps LowerBound equal to Distance in float64 at the default tolerance
	s := g.space
	rounding := dense.Epsilon[T]() * float64(8+s.P)
	return max(proof.Stretch(s.Beta)*(miss+rounding)-max(s.Tolerance, negligible), 0)
}
