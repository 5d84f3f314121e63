package advice

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/gauge"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/words"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

type matrix = mat.Dense[float64]

const (
	// closeCosine is the least mean cosine of the principal angles between close spans.
	closeCosine = 0.7
	// worthwhile is the least share of ‖x − y‖² that an alignment must remove to be advised.
	worthwhile = 1.0 / 3
	// negligible is the share of rotation's gain that a weaker alignment may miss, where it leaves frames far.
	negligible = 0.1
)

// An Aligner finds the alignment that brings a frame near to another, by trying each on a copy.
type Aligner struct {
	manifold *stiefel.Manifold[float64]
	gauge    gauge.Gauge
	complex  bool
	n, p     int
	cosines  []float64
	trial    matrix // made when it is first needed
}

// NewAligner returns one for the n × p frames of m.
func NewAligner(m *stiefel.Manifold[float64], form gauge.Form, n, p int) *Aligner {
	return &Aligner{manifold: m, gauge: form.Gauge(p), complex: form.Complex, n: n, p: p, cosines: make([]float64, p)}
}

// measure lends the cosines between the columns of x, once aligned, and those of y.
func (a *Aligner) measure(x, y matrix, kind options.Alignment) []float64 {
	if kind != options.Unaligned {
		if a.trial.Data == nil {
			a.trial = mat.New[float64](x.Rows, x.Cols)
		}
		err := a.manifold.Align(a.trial, matrix{}, x, y, kind.Kind())
		if err == nil { // one that fails is no help
			x = a.trial
		}
	}
	return a.gauge.Cosines(a.cosines, x, y)
}

// Remedy returns the weakest alignment, from the given one on, that leaves
// nothing worth advising. It returns the given one if the spans are far too.
func (a *Aligner) Remedy(x, y matrix, given options.Alignment) options.Alignment {
	cosines := a.measure(x, y, options.Unaligned)
	if !gauge.IsFar(cosines) {
		return given
	}
	if a.complex { // the moduli
		cosines = a.measure(x, y, options.BySigns)
	}
	alike := !slices.ContainsFunc(cosines, func(cos float64) bool { return math.Abs(cos) < gauge.FarCosine })
	if alike && (a.p < a.n || !gauge.IsFar(a.measure(x, y, options.BySigns))) {
		return max(given, options.BySigns)
	}
	if alike || a.p == 1 || a.p == a.n {
		return given
	}
	// After rotation the cosines sum to those of the principal angles, of which only n − p can differ from 0.
	full, best := float64(a.p), sum(a.measure(x, y, options.ByRotation))
	if full-best > (1-closeCosine)*float64(min(a.p, a.n-a.p)) {
		return given
	}
	gain := best - sum(a.measure(x, y, given))
	for kind := given; kind < options.ByRotation; kind++ {
		cosines = a.measure(x, y, kind)
		rest := best - sum(cosines)
		if !gauge.IsFar(cosines) || rest < worthwhile*(full-sum(cosines)) && (kind == given || rest < negligible*gain) {
			return kind
		}
	}
	return options.ByRotation
}

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}

// Note says that the alignment is the remedy for x, which is far from y.
func (a *Aligner) Note(x, y matrix, nameOfX, nameOfY string, kind options.Alignment) string {
	far := nameOfX + " is far from " + nameOfY
	const closeSpans = "%s, but their spans are close: the columns %s, or --metric subspace if only the spans matter"
	switch kind {
	case options.ByOrder:
		return fmt.Sprintf(closeSpans, far, "are in another order; pass --align order")
	case options.ByRotation:
		return fmt.Sprintf(closeSpans, far, "mix; pass --align rotation, which gives up the single modes")
	}
	if a.complex {
		return far + " only because of the phases of its columns; pass --align signs if the phases are arbitrary"
	}
	var columns words.Tally
	for j, cosine := range a.measure(x, y, options.Unaligned) {
		if cosine < 0 {
			columns.Add(func() string { return strconv.Itoa(j + 1) })
		}
	}
	noun := "column"
	if columns.Count > 1 {
		noun += "s"
	}
	return fmt.Sprintf("%s only because of opposite signs in %s %v; pass --align signs if the signs are arbitrary", far, noun, columns)
}
