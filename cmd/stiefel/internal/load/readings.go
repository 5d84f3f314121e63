package load

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/gauge"
)

// narrow drops the readings that do not suit the file's role.
func (in *Input) narrow(c call.Call) error {
	if len(in.readings) == 1 {
		return nil
	}
	failure := in.Content().Err
	in.prefer(isSound)
	if in.Role.IsTangent() {
		return nil
	}
	anyMatrix := in.Role == Matrix || c.Orthonormalize || c.Given("mass")
	// Where any matrix will do, being a frame is proof only if it cannot be chance,
	// as it can be for what is left of a table of zeros and ones.
	isProof := func(r reading) bool {
		return !anyMatrix || !r.Header && !r.Index || slices.ContainsFunc(r.Data, gauge.IsFraction)
	}
	frames := in.passing(func(r reading) bool { return gauge.Worst(r.Array) <= gauge.Rounded })
	if slices.ContainsFunc(frames, isProof) {
		in.readings = frames
		in.prefer(isPlain)
		return nil
	}
	if !slices.ContainsFunc(in.readings, isPlain) {
		return failure
	}
	in.prefer(isPlain)
	in.prefer(func(r reading) bool { return !r.Naive })
	in.prefer(func(r reading) bool { return !r.IsWide() })
	if !anyMatrix { // it will be refused, so blame the reading that comes closest
		in.readings = []reading{slices.MinFunc(in.readings, func(a, b reading) int {
			return cmp.Compare(gauge.Worst(gauge.Upright(a.Array)), gauge.Worst(gauge.Upright(b.Array)))
		})}
	} else if r := in.Content(); len(in.readings) == 1 && (r.Header || r.Index) {
		c.Console.Note("%s: took the numbers that count its rows or columns for labels; --labels none keeps them", in.Name)
	}
	return nil
}

func isSound(r reading) bool  { return r.Err == nil }
func isPlain(r reading) bool  { return !r.Strained }
func isVector(r reading) bool { return r.Rows == 1 || r.Cols == 1 }

func (in Input) passing(test func(reading) bool) []reading {
	return slices.DeleteFunc(slices.Clone(in.readings), func(r reading) bool { return !test(r) })
}

// prefer keeps the readings that pass the test, if any does, and reports whether one did.
func (in *Input) prefer(test func(reading) bool) bool {
	kept := in.passing(test)
	if len(kept) > 0 {
		in.readings = kept
	}
	return len(kept) > 0
}

// doubt is the error for a file that still has several readings.
func (in Input) doubt() error {
	return fmt.Errorf("%s: %w", in.Name, format.Doubt(in.readings[0].Reading, in.readings[1].Reading))
}

// agree keeps the readings whose shape every file can have. If there is no such
// shape it leaves each file one reading, for the message that says so.
func agree(all []Input) {
	holders := map[[2]int]int{}
	for i, in := range all {
		for _, r := range in.readings {
			if shape := [2]int{r.Rows, r.Cols}; holders[shape] == i {
				holders[shape]++
			}
		}
	}
	for i := range all {
		in := &all[i]
		shared := in.prefer(func(r reading) bool { return holders[[2]int{r.Rows, r.Cols}] == len(all) })
		if !shared {
			in.prefer(func(r reading) bool { return !r.Naive && !r.Strained })
			in.readings = in.readings[:1]
		}
	}
}
