package main

import (
	"fmt"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/json"
	"github.com/orthoframe/orthoframe/stiefel"
)

// A result is what a command has to say.
type result struct {
	array   format.Array
	fields  []json.Field // for --json
	summary string       // for standard error
	times   []float64    // of each frame, for --same-layout
}

// newResult returns an array under the given JSON name, in the plural for a list.
func newResult(name string, a format.Array, summary string, more ...json.Field) result {
	if a.List {
		name += "s"
	}
	return result{array: a, fields: append([]json.Field{{Name: name, Value: a}}, more...), summary: summary}
}

func reportFields(r stiefel.Report) []json.Field {
	return []json.Field{
		{Name: "distance", Value: r.Distance},
		{Name: "lower_bound", Value: r.LowerBound},
		{Name: "residual", Value: r.Residual},
		{Name: "iterations", Value: r.Iterations},
		{Name: "method", Value: r.Method.String()},
		certifiedField(r.Certified),
	}
}

func verdict(r stiefel.Report) string {
	if r.Certified {
		return "certified shortest"
	}
	return "not certified: the shortest found, with lower bound " + length(r.LowerBound)
}

func spreadField(r stiefel.Report) json.Field { return json.Field{Name: "spread", Value: r.Spread} }

func certifiedField(certified bool) json.Field {
	return json.Field{Name: "certified", Value: certified}
}

// describe puts a report in words. step is what its iterations are called.
func (c *call) describe(r stiefel.Report, step string) string {
	return fmt.Sprintf("distance %s (%v, method %v, %s, residual %.1e, %s)",
		length(r.Distance), c.metric, r.Method, plural(r.Iterations, step), r.Residual, verdict(r))
}

// length gives 12 decimals, unless those would hide the digits.
func length(x float64) string {
	if x > 0 && x < 1e-6 || x >= 1e6 {
		return fmt.Sprintf("%.6e", x)
	}
	return fmt.Sprintf("%.12f", x)
}
