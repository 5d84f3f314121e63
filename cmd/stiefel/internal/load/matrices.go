package load

import (
	"errors"
	"fmt"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
)

// An Operand is a file to read, and what it must hold.
type Operand struct {
	Path string
	Role Role
}

// Matrices reads files whose matrices must all have one tall shape.
func Matrices(c call.Call, operands []Operand) ([]Input, error) {
	all := make([]Input, len(operands))
	for i, operand := range operands {
		in := &all[i]
		in.Name, in.Path, in.Role = options.NameOf(operand.Path), operand.Path, operand.Role
		err := in.read(c)
		if errors.As(err, new(format.GapError)) && c.Layout.Size() > 0 && !in.Role.IsTangent() {
			err = fmt.Errorf("%w; %s", err, onBadRows)
		}
		if err != nil {
			return nil, in.WithAdvice(fmt.Errorf("%s: %w", in.Name, err))
		}
	}
	promote(all)
	agree(all)
	for _, in := range all {
		if len(in.readings) > 1 {
			return nil, in.WithAdvice(in.doubt())
		}
		switch a, want := in.Content(), all[0].Content(); {
		case a.IsWide():
			return nil, fmt.Errorf("%s is %d × %d, with more columns than rows%s", in.Name, a.Rows, a.Columns(), adviceOnWide(c, in, all[0]))
		case a.Rows != want.Rows || a.Cols != want.Cols:
			return nil, in.WithAdvice(fmt.Errorf("%s is %d × %d, but %s is %d × %d", in.Name, a.Rows, a.Columns(), all[0].Name, want.Rows, want.Columns()))
		}
	}
	noteTables(c, all)
	return all, checkTables(c.Options, all)
}

// promote makes all the files complex if one is.
func promote(all []Input) {
	if !slices.ContainsFunc(all, func(in Input) bool { return in.Content().Complex }) {
		return
	}
	for _, in := range all {
		for i, r := range in.readings {
			in.readings[i].Array = r.AsComplex()
		}
	}
}

// read keeps the readings of a file that suit its role.
func (in *Input) read(c call.Call) error {
	opts, layout := c.Reading, c.Layout
	switch s := opts.Selection; {
	case in.Role.IsTangent() && layout.Quaternion != "":
		opts.Selection, layout = format.Selection{}, options.Layout{}
	case in.Role.IsTangent(): // it may be in a table like that of its frame, or be as log wrote it
		opts.Selection = format.Selection{Columns: s.Columns, Size: s.Size, Optional: true}
	case layout.Size() == 0 && !c.Given("columns"):
		opts.Glimpse = &in.glimpse
	}
	err := in.open(c, opts)
	if err == nil && opts.Selection.Gaps {
		err = in.skip(layout, c.Memory)
	}
	if err != nil {
		return err
	}
	if err := in.unfold(layout, c.Memory); err != nil {
		return err
	}
	for i, r := range in.readings {
		if c.Transpose && r.Rows <= r.Columns() {
			if err := c.Memory.Reserve(float64(len(r.Data))); err != nil {
				return err
			}
			in.readings[i].Array = r.Transpose()
		}
	}
	if err := in.narrow(c); err != nil {
		return err
	}
	if skipped := in.readings[0].skipped; skipped.Count > 0 {
		c.Console.Note("left out %s of %s: %v", lex.Plural(skipped.Count, "bad row"), in.Name, skipped)
	}
	return in.toRotations(c)
}
