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
}

// blank returns room for count results.
func (p *problem) blank(count int) format.Array { return format.NewArray(count, p.n, p.p) }

// load reads the operands, which are frames and then the given number of tangents.
func (c *call) load(tangents int) (*problem, error) {
	roles := []role{asFrame}
	if tangents > 0 {
		roles = append(roles, asTangent)
	}
	inputs, err := c.read(roles...)
	if err != nil {
		return nil, err
	}
	p := &problem{n: inputs[0].array().Rows, p: inputs[0].array().Cols}
	if p.Manifold, err = c.manifold(p.n, p.p, c.solver); err != nil {
		return nil, explain(err, inputs[0].name)
	}
	r := repairs{problem: p, anyMatrix: c.orthonormalize}
	for k, in := range inputs {
		a := in.array()
		if a.Count > 1 && c.command.operands > 0 {
			return nil, fmt.Errorf("%s is a list of %d matrices, but %s takes one from each file", in.name, a.Count, c.command.name)
		}
		add := r.addFrame
		if k >= len(inputs)-tangents {
			add = r.addTangent
		}
		for i := range a.Count {
			if err := add(in.nameOf(i), a.At(i)); err != nil {
				return nil, err
			}
		}
	}
	if note := r.note(); note != "" {
		c.console.note("%s", note)
	}
	c.console.begin(c.command.name, 0)
	return p, nil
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

// cross returns xᵀy, which is all Inf if it overflows. It works on a band of rows
// at a time, so as not to copy a tall x.
func cross(x, y matrix) matrix {
	const band = 1024
	sum, part := mat.New[float64](x.Cols, y.Cols), mat.New[float64](x.Cols, y.Cols)
	for i := 0; i < x.Rows; i += band {
		rows := min(band, x.Rows-i)
		err := mat.Mul(part, x.View(i, 0, rows, x.Cols).Transpose(), y.View(i, 0, rows, y.Cols))
		for k, entry := range part.Data {
			if sum.Data[k] += entry; err != nil {
				sum.Data[k] = math.Inf(1)
			}
		}
	}
	return sum
}

// defect returns max |xᵀx − I|.
func defect(x matrix) (largest float64) {
	gram := cross(x, x)
	for i := range gram.Rows {
		gram.Data[i*gram.Stride+i]--
	}
	for _, entry := range gram.Data {
		largest = max(largest, math.Abs(entry))
	}
	return largest
}

// worstDefect is the largest defect in a list, or Inf if its matrices are wide.
func worstDefect(a format.Array) (worst float64) {
	if a.Rows < a.Cols {
		return math.Inf(1)
	}
	for i := range a.Count {
		worst = max(worst, defect(a.At(i)))
	}
	return worst
}
