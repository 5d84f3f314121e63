package prepare

import (
	"cmp"
	"fmt"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/gauge"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/load"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/words"
)

// CheckTimes refuses values of --times that do not increase.
func CheckTimes(l options.List) error {
	for i := 1; i < len(l.Values); i++ {
		if l.Values[i] <= l.Values[i-1] {
			return l.Fault("--times must increase, but value %d is %s, after %s", i+1, words.Time(l.Values[i]), words.Time(l.Values[i-1]))
		}
	}
	return nil
}

// CurveTimes returns the parameter values of the frames, and those of the flag at, which must lie between them.
func CurveTimes(c call.Call, frames load.List, times, at options.Own[options.List]) (known, wanted []float64, err error) {
	given, err := load.Vector(c, times, frames.Count)
	if err := cmp.Or(err, CheckTimes(given)); err != nil {
		return nil, nil, err
	}
	targets, err := load.Vector(c, at, 0)
	if err != nil {
		return nil, nil, err
	}
	known = append(frames.Times(), given.Values...)
	for i := len(known); i < frames.Count; i++ {
		known = append(known, float64(i))
	}
	for i := 1; i < len(known); i++ {
		if known[i] <= known[i-1] {
			return nil, nil, fmt.Errorf("the times must increase, but %s is at %s, after %s", frames.Name(i), words.Time(known[i]), words.Time(known[i-1]))
		}
	}
	first, last := known[0], known[len(known)-1]
	for _, t := range targets.Values {
		if gauge.IsOutside(t, first, last) {
			return nil, nil, targets.Fault("--at %s is outside the curve, which runs from %s to %s", words.Time(t), words.Time(first), words.Time(last))
		}
		wanted = append(wanted, min(max(t, first), last))
	}
	return known, wanted, nil
}
