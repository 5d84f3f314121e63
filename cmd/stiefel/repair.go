package main

import (
	"fmt"
	"math"
	"slices"
)

const (
	// quietDefect is the largest defect that passes without a note, as that of
	// float32 or of six decimals does.
	quietDefect = 1e-5
	// roundedDefect is the largest that passes without --orthonormalize: enough
	// for three decimals, and far below that of a matrix that is no frame.
	roundedDefect = 1e-2
	// nearDefect is the largest for which --orthonormalize is advised. It changes no
	// length by more than three tenths.
	nearDefect = 0.5
)

// repair turns the inputs into a problem, or into nil if there are none.
func (c *call) repair(all inputs) (*problem, error) {
	if len(all) == 0 {
		return nil, nil
	}
	p, err := c.pose(all)
	if err != nil || c.command.role(0) == asMatrix {
		return p, err
	}
	if err := c.reserve(p.toRepair()); err != nil {
		return nil, err
	}
	p.frames, p.tangents = p.frameFiles.sequence(), p.tangentFiles.sequence().all()
	if err := c.makeExact(p); err != nil {
		return nil, err
	}
	if least := c.command.leastFrames; p.frames.count < least {
		return nil, usagef("%s needs at least %d frames, but %s holds one", c.command.name, least, p.nameOf(0))
	}
	if err := c.checkPaired(p); err != nil {
		return nil, err
	}
	if !c.alignsPairs(p) {
		if err := c.alignFrames(p); err != nil {
			return nil, err
		}
	}
	c.adviseAlignment(p)
	c.console.begin(c.command.name, 0)
	return p, nil
}

// makeExact replaces the matrices of p by the frames and tangents that they stand for.
func (c *call) makeExact(p *problem) error {
	r := repairs{problem: p, gauge: newGauge(p.p), anyMatrix: c.orthonormalize, subspace: c.metric.Subspace}
	c.console.begin("checking", p.frames.count+len(p.tangents))
	first := 0
	for _, in := range p.frameFiles {
		count := in.array().Count
		for i := first; i < first+count && !in.isQuaternions(); i++ {
			if err := r.frame(i); err != nil {
				return c.withAdviceOnTable(err, in)
			}
			c.console.finish(1)
		}
		first += count
	}
	for i := range p.tangents {
		var err error
		if c.velocities == "" {
			err = r.tangent(i, 0)
		} else if !r.subspace { // where any velocity will do
			err = r.tangent(i, i)
		}
		if err != nil {
			return err
		}
		c.console.finish(1)
	}
	if note := r.note(); note != "" {
		c.console.note("%s", note)
	}
	return nil
}

// repairs makes the matrices of a problem exact, and remembers those worth a note.
type repairs struct {
	*problem
	gauge
	anyMatrix, subspace bool
	rounded, projected  tally
	worst               float64
}

func (r *repairs) frame(i int) error {
	x := r.frames.at(i)
	d := r.defect(x)
	if d <= quietDefect {
		return nil
	}
	if d > roundedDefect && !r.anyMatrix {
		advice := fmt.Sprintf("as a matrix of %d × %d it is far from any frame", r.n, r.p)
		if r.isNearlyFrame(x) {
			advice = "pass --orthonormalize to use its nearest frame"
		}
		return fmt.Errorf("%s is not orthonormal: max |UᵀU − I| = %.3g, and rounding explains at most %g; %s",
			r.nameOf(i), d, roundedDefect, advice)
	}
	if err := r.Nearest(x, x); err != nil {
		return explain(err, r.nameOf(i))
	}
	r.rounded.add(func() string { return r.nameOf(i) })
	r.worst = max(r.worst, d)
	return nil
}

// tangent makes matrix i a tangent at the frame with the given index.
func (r *repairs) tangent(i, at int) error {
	u, x, size := r.frames.at(at), r.tangents[i], 0.0
	name := func() string { return r.tangentFiles.nameOf(i) }
	for _, entry := range x.Data {
		size = math.Hypot(size, entry)
	}
	const noise = 1e-15 // all that a zero tangent may be made of
	if off, lost := r.excess(u, x, r.subspace); off > quietDefect*size+noise {
		// Rounding leaves the same error in a short tangent as in a long one.
		if off > max(roundedDefect*size, 2*lastPlace(x.Data)) && !r.anyMatrix {
			part, advice := "sym(UᵀΔ)", "it is far from any tangent there"
			if r.subspace {
				part = "UᵀΔ"
			}
			if lost <= size/3 {
				advice = "pass --orthonormalize to use its tangent part"
			}
			return fmt.Errorf("%s is not tangent at %s: max |%s| is %.3g of its norm, and rounding explains at most %g; %s",
				name(), r.nameOf(at), part, off/size, roundedDefect, advice)
		}
		r.projected.add(name)
		r.worst = max(r.worst, off/size)
	}
	if err := r.Project(x, u, x); err != nil {
		return explain(err, name())
	}
	return nil
}

// lastPlace returns the largest of 10⁻³, 10⁻⁴, … of which all the values are multiples, or 0.
func lastPlace(values []float64) float64 {
	for scale := 1e3; scale <= 1e12; scale *= 10 {
		if !slices.ContainsFunc(values, func(x float64) bool { return math.Round(x*scale)/scale != x }) {
			return 1 / scale
		}
	}
	return 0
}

// note is the one line that tells of all the repairs.
func (r *repairs) note() string {
	var parts []string
	if r.rounded.count > 0 {
		parts = append(parts, "the nearest frame to "+r.rounded.String())
	}
	if r.projected.count > 0 {
		parts = append(parts, "the tangent part of "+r.projected.String())
	}
	if parts == nil {
		return ""
	}
	return fmt.Sprintf("using %s (largest defect %.2g)", series(parts, "and"), r.worst)
}
