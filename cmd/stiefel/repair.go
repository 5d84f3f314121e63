package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

const (
	// quietDefect is the largest defect that passes without a note, as that of
	// float32 or of six decimals does.
	quietDefect = 1e-5
	// roundedDefect is the largest that passes without --orthonormalize: enough
	// for three decimals, and far below that of a matrix that is no frame.
	roundedDefect = 1e-2
)

type matrix = mat.Dense[float64]

// A problem is the matrices of a call, made exact, and their manifold.
type problem struct {
	*stiefel.Manifold[float64]
	n, p                int
	frames, tangents    []matrix // the tangents are at the first frame
	names, tangentNames []string
	raw                 input // in place of frames, for a command that takes any matrix
}

// blank returns room for count results.
func (p *problem) blank(count int) format.Array { return format.NewArray(count, p.n, p.p) }

// repair turns the inputs into a problem, or into nil if there are none.
func (c *call) repair(inputs []input) (p *problem, err error) {
	if len(inputs) == 0 {
		return nil, nil
	}
	p = &problem{n: inputs[0].array().Rows, p: inputs[0].array().Cols}
	if p.Manifold, err = c.manifold(p.n, p.p, c.solver); err != nil {
		return nil, explain(err, inputs[0].name)
	}
	if c.command.role(0) == asMatrix {
		p.raw = inputs[0]
		return p, nil
	}
	if err := c.makeExact(p, inputs); err != nil {
		return nil, err
	}
	c.console.begin(c.command.name, 0)
	if least := c.command.leastFrames; len(p.frames) < least {
		return nil, usagef("%s needs at least %d frames, but %s holds one", c.command.name, least, p.names[0])
	}
	return p, c.checkSigns(p)
}

// makeExact fills p with the frames and tangents that the inputs stand for.
func (c *call) makeExact(p *problem, inputs []input) error {
	r := repairs{problem: p, anyMatrix: c.orthonormalize}
	for k, in := range inputs {
		a := in.array()
		if a.Count > 1 && c.command.operands > 0 {
			return fmt.Errorf("%s is a list of %d matrices, but %s takes one from each file", in.name, a.Count, c.command.name)
		}
		add := r.addFrame
		if c.command.role(k) == asTangent {
			add = r.addTangent
		}
		for i := range a.Count {
			if err := add(in.nameOf(i), a.At(i)); err != nil {
				return err
			}
		}
	}
	if note := r.note(); note != "" {
		c.console.note("%s", note)
	}
	return nil
}

// repairs makes the matrices of a problem exact, and remembers those worth a note.
type repairs struct {
	*problem
	anyMatrix          bool
	rounded, projected []string
	worst              float64
}

func (r *repairs) addFrame(name string, x matrix) error {
	if d := defect(x); d > quietDefect {
		if d > roundedDefect && !r.anyMatrix {
			return fmt.Errorf("%s is not orthonormal: max |UᵀU − I| = %.3g, and rounding explains at most %g; "+
				"pass --orthonormalize to use its nearest frame", name, d, roundedDefect)
		}
		if err := r.Nearest(x, x); err != nil {
			return explain(err, name)
		}
		r.rounded, r.worst = append(r.rounded, name), max(r.worst, d)
	}
	r.frames, r.names = append(r.frames, x), append(r.names, name)
	return nil
}

func (r *repairs) addTangent(name string, x matrix) error {
	u := r.frames[0]
	inner, off, size := cross(u, x), 0.0, 0.0
	for i := range inner.Rows {
		for j := range i + 1 {
			off = max(off, math.Abs(inner.At(i, j)/2+inner.At(j, i)/2))
		}
	}
	for _, entry := range x.Data {
		size = math.Hypot(size, entry)
	}
	const noise = 1e-15 // all that a zero tangent may be made of
	if off > quietDefect*size+noise {
		// Rounding leaves the same error in a short tangent as in a long one.
		if off > max(roundedDefect*size, 2*lastPlace(x.Data)) && !r.anyMatrix {
			return fmt.Errorf("%s is not tangent at %s: max |sym(UᵀΔ)| is %.3g of its norm, and rounding explains at most %g; "+
				"pass --orthonormalize to use its tangent part", name, r.names[0], off/size, roundedDefect)
		}
		r.projected, r.worst = append(r.projected, name), max(r.worst, off/size)
	}
	if err := r.Project(x, u, x); err != nil {
		return explain(err, name)
	}
	r.tangents, r.tangentNames = append(r.tangents, x), append(r.tangentNames, name)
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
	if r.rounded != nil {
		parts = append(parts, "the nearest frame to "+some(r.rounded))
	}
	if r.projected != nil {
		parts = append(parts, "the tangent part of "+some(r.projected))
	}
	if parts == nil {
		return ""
	}
	return fmt.Sprintf("using %s (largest defect %.2g)", series(parts, "and"), r.worst)
}

// some lists the items, or the first few of many.
func some(items []string) string {
	const most = 4
	if len(items) > most {
		items = append(items[:most-1:most-1], fmt.Sprint(len(items)-most+1, " more"))
	}
	return series(items, "and")
}
