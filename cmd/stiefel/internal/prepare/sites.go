package prepare

import (
	"fmt"
	"math"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
)

// LogSites returns a copy of the values, site after site, with the natural logarithm of the
// parameters in logged, which count from 1. The flag is that of the values, for a message.
func LogSites(values []float64, parameters int, logged []int, flag string) ([]float64, error) {
	values = slices.Clone(values)
	for _, j := range logged {
		if j > parameters {
			return nil, options.Usagef("--log-sites names parameter %d, but the sites have %s", j, lex.Plural(parameters, "parameter"))
		}
		for k := j - 1; k < len(values); k += parameters {
			if values[k] <= 0 {
				return nil, fmt.Errorf("--log-sites needs positive values, but parameter %d of site %d in %s is %g", j, k/parameters+1, flag, values[k])
			}
			values[k] = math.Log(values[k])
		}
	}
	return values, nil
}
