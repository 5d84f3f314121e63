package main

import (
	"cmp"
	"math"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// narrow drops the readings that do not suit the file's role.
func (c *call) narrow(in *input) error {
	if len(in.readings) == 1 {
		return nil
	}
	failure := in.readings[0].Err
	in.prefer(func(r format.Reading) bool { return r.Err == nil })
	if in.role.isTangent() {
		return nil
	}
	anyMatrix := in.role == asMatrix || c.orthonormalize
	// Where any matrix will do, being a frame is proof only if it cannot be chance,
	// as it can be for what is left of a table of zeros and ones.
	isProof := func(r format.Reading) bool {
		return !anyMatrix || !r.Header && !r.Index || slices.ContainsFunc(r.Data, isFraction)
	}
	frames := *in
	if frames.prefer(func(r format.Reading) bool { return worstDefect(r.Array) <= roundedDefect }) &&
		slices.ContainsFunc(frames.readings, isProof) {
		*in = frames
		in.prefer(func(r format.Reading) bool { return !r.Strained })
		return nil
	}
	if !in.prefer(func(r format.Reading) bool { return !r.Strained }) {
		return failure
	}
	in.prefer(func(r format.Reading) bool { return !r.Naive })
	in.prefer(func(r format.Reading) bool { return r.Rows >= r.Cols })
	if !anyMatrix { // it will be refused, so blame the reading that comes closest
		in.readings = []format.Reading{slices.MinFunc(in.readings, func(a, b format.Reading) int {
			return cmp.Compare(worstDefect(upright(a.Array)), worstDefect(upright(b.Array)))
		})}
	} else if r := in.readings[0]; len(in.readings) == 1 && (r.Header || r.Index) {
		c.console.note("%s: took the numbers that count its rows or columns for labels; --labels none keeps them", in.name)
	}
	return nil
}

// upright returns a, transposed if it is wide.
func upright(a format.Array) format.Array {
	if a.Rows < a.Cols {
		return a.Transpose()
	}
	return a
}

func isFraction(x float64) bool { return x != math.Trunc(x) }

// prefer keeps the readings that pass the test, if any does, and reports whether one did.
func (in *input) prefer(test func(format.Reading) bool) bool {
	var kept []format.Reading
	for _, r := range in.readings {
		if test(r) {
			kept = append(kept, r)
		}
	}
	if kept != nil {
		in.readings = kept
	}
	return kept != nil
}

// agree keeps the readings whose shape every file can have. If there is no such
// shape it leaves each file one reading, for the message that says so.
func agree(inputs []input) {
	type shape struct{ rows, cols int }
	files := map[shape]int{}
	for i, in := range inputs {
		for _, r := range in.readings {
			if s := (shape{r.Rows, r.Cols}); files[s] == i {
				files[s]++
			}
		}
	}
	for i := range inputs {
		in := &inputs[i]
		if !in.prefer(func(r format.Reading) bool { return files[shape{r.Rows, r.Cols}] == len(inputs) }) {
			in.prefer(func(r format.Reading) bool { return !r.Naive && !r.Strained })
			in.readings = in.readings[:1]
		}
	}
}
