// Package report describes a result, in words and as the members of a JSON object.
package report

import (
	"fmt"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/json"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/stamp"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/words"
	"github.com/orthoframe/orthoframe/stiefel"
)

// A Result is what a command has to say.
type Result struct {
	Array   format.Array
	Fields  []json.Field  // for --json
	Summary string        // for standard error
	Times   []stamp.Stamp // of each frame, for --same-layout
}

// New returns an array under the given JSON name, in the plural for a list.
func New(name string, a format.Array, summary string, more ...json.Field) Result {
	if a.List {
		name += "s"
	}
	return Result{Array: a, Fields: append([]json.Field{{Name: name, Value: a}}, more...), Summary: summary}
}

// Fields returns the members that describe a logarithm or a mean.
func Fields(r stiefel.Report) []json.Field {
	return []json.Field{
		{Name: "distance", Value: r.Distance}, {Name: "lower_bound", Value: r.LowerBound}, {Name: "residual", Value: r.Residual},
		{Name: "iterations", Value: r.Iterations}, {Name: "method", Value: r.Method.String()}, Certified(r),
	}
}

// Certified returns the member that says whether every geodesic is proven shortest.
func Certified(r stiefel.Report) json.Field { return json.Field{Name: "certified", Value: r.Certified} }

// Spread returns the member that says whether the frames are widely spread.
func Spread(r stiefel.Report) json.Field { return json.Field{Name: "spread", Value: r.Spread} }

// Metric returns the members that record the metric beside a tangent.
func Metric(m format.Metric) []json.Field {
	if m.Subspace {
		return []json.Field{{Name: "metric", Value: "subspace"}}
	}
	return []json.Field{{Name: "metric", Value: "beta"}, {Name: "beta", Value: m.Beta}}
}

// Verdict ends a summary with the metric, any details, and whether the result is certified.
func Verdict(r stiefel.Report, m format.Metric, details ...string) string {
	verdict := "certified shortest"
	if !r.Certified {
		verdict = "not certified: the shortest found, with lower bound " + words.Length(r.LowerBound)
	}
	return fmt.Sprintf("(%v, %s)", m, strings.Join(append(details, verdict), ", "))
}

// Describe puts a report in words. step is what its iterations are called.
func Describe(r stiefel.Report, m format.Metric, step string) string {
	details := fmt.Sprintf("method %v, %s, residual %.1e", r.Method, lex.Plural(r.Iterations, step), r.Residual)
	return "distance " + words.Length(r.Distance) + " " + Verdict(r, m, details)
}
