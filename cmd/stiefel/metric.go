package main

import (
	"fmt"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/json"
)

// metricFields record the metric beside a tangent.
func (c *call) metricFields() []json.Field {
	if c.metric.Subspace {
		return []json.Field{{Name: "metric", Value: "subspace"}}
	}
	return []json.Field{{Name: "metric", Value: "beta"}, {Name: "beta", Value: c.metric.Beta}}
}

// adoptMetric takes the metric that the tangents' files record, unless a flag sets one.
func (c *call) adoptMetric(tangents inputs) error {
	source := ""
	for _, in := range tangents {
		switch recorded := in.readings[0].Metric; {
		case in.role != asTangent || recorded == format.Metric{}:
		case c.given["beta"] || c.given["metric"]:
			if recorded != c.metric {
				c.console.note("%s records %v, which the flag overrides with %v", in.name, recorded, c.metric)
			}
		case source != "" && recorded != c.metric:
			return fmt.Errorf("%s records %v, but %s records %v; compute both in one metric", source, c.metric, in.name, recorded)
		default:
			source, c.metric = in.name, recorded
		}
	}
	return nil
}
