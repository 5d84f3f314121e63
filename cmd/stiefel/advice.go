package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

const (
	// farCosine is that of 45°. Frames are far if some column is farther from its counterpart.
	farCosine = math.Sqrt2 / 2
	// closeCosine is the least mean cosine of the principal angles between close spans.
	closeCosine = 0.7
	// worthwhile is the least share of ‖x − y‖² that an alignment must remove to be advised.
	worthwhile = 1.0 / 3
	// negligible is the share of rotation's gain that a weaker alignment may miss, where it leaves frames far.
	negligible = 0.1
)

// adviseAlignment notes frames that are far from their reference although their
// spans are close, and names the weakest alignment that serves all of them.
func (c *call) adviseAlignment(p *problem) {
	if c.metric.Subspace || c.quiet || c.layout.quaternion != noQuaternion { // whose columns have no arbitrary signs
		return
	}
	strongest := byRotation
	if p.p == 1 || p.p == p.n { // square frames all have one span, and rotation would make them equal
		strongest = bySigns
	}
	a := adviser{problem: p, cosines: make([]float64, p.p)}
	best, note := c.align, ""
	pairs := c.references(p)
	c.console.begin("comparing", pairs.count)
	for k := 0; k < pairs.count && best < strongest; k++ {
		reference, i := pairs.at(k)
		if kind := a.remedy(p.frames.at(i), p.frames.at(reference), c.align); kind > best {
			best, note = kind, a.describe(i, reference, kind)
		}
		c.console.finish(1)
	}
	if note != "" {
		c.console.note("%s", note)
	}
}

// An adviser tries alignments on a copy.
type adviser struct {
	*problem
	cosines []float64
	trial   matrix // made when it is first needed
}

// measure lends the cosines between the columns of x, once aligned, and those of y.
func (a *adviser) measure(x, y matrix, kind alignment) []float64 {
	if kind != unaligned {
		if a.trial.Data == nil {
			a.trial = a.blank(1).At(0)
		}
		if a.Align(a.trial, matrix{}, x, y, kind.kind()) == nil { // one that fails is no help
			x = a.trial
		}
	}
	return columnCosines(a.cosines, x, y)
}

// remedy returns the weakest alignment, from the given one on, that leaves
// nothing worth advising. It returns the given one if the spans are far too.
func (a *adviser) remedy(x, y matrix, given alignment) alignment {
	cosines := a.measure(x, y, unaligned)
	if !isFar(cosines) {
		return given
	}
	alike := !slices.ContainsFunc(cosines, func(cos float64) bool { return math.Abs(cos) < farCosine })
	if alike && (a.p < a.n || !isFar(a.measure(x, y, bySigns))) {
		return max(given, bySigns)
	}
	if alike || a.p == 1 || a.p == a.n {
		return given
	}
	// After rotation the cosines sum to those of the principal angles, of which only n − p can differ from 0.
	full, best := float64(a.p), sum(a.measure(x, y, byRotation))
	if full-best > (1-closeCosine)*float64(min(a.p, a.n-a.p)) {
		return given
	}
	gain := best - sum(a.measure(x, y, given))
	for kind := given; kind < byRotation; kind++ {
		cosines = a.measure(x, y, kind)
		rest := best - sum(cosines)
		if !isFar(cosines) || rest < worthwhile*(full-sum(cosines)) && (kind == given || rest < negligible*gain) {
			return kind
		}
	}
	return byRotation
}

// describe is the note on frame i, for which the alignment is the remedy.
func (a *adviser) describe(i, reference int, kind alignment) string {
	far := a.nameOf(i) + " is far from " + a.nameOf(reference)
	if kind != bySigns {
		how := map[alignment]string{byOrder: "are in another order", byRotation: "mix"}[kind]
		return fmt.Sprintf("%s, but their spans are close: the columns %s; pass --align %v, or --metric subspace if only the spans matter",
			far, how, kind)
	}
	var columns tally
	for j, cosine := range a.measure(a.frames.at(i), a.frames.at(reference), unaligned) {
		if cosine < 0 {
			columns.add(func() string { return strconv.Itoa(j + 1) })
		}
	}
	noun := "column"
	if columns.count > 1 {
		noun += "s"
	}
	return fmt.Sprintf("%s only because of opposite signs in %s %v; pass --align signs if the signs are arbitrary", far, noun, columns)
}

// columnCosines sets dst to the inner product of each column of x with that of y, and returns it.
func columnCosines(dst []float64, x, y matrix) []float64 {
	clear(dst)
	for i := range x.Rows {
		other := y.Row(i)
		for j, entry := range x.Row(i) {
			dst[j] += entry * other[j]
		}
	}
	return dst
}

func isFar(cosines []float64) bool { return slices.Min(cosines) < farCosine }

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}
