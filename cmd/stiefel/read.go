package main

import (
	"fmt"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// read returns the operands and the velocities, each with one reading, and all of
// one tall shape. It returns none for a command that takes no files.
func (c *call) read() (all inputs, err error) {
	if c.command.roles == nil {
		return nil, nil
	}
	add := func(path string, role role) error {
		in, err := c.openAs(path, role)
		if all = append(all, in); err != nil {
			return c.withAdviceOnTable(fmt.Errorf("%s: %w", in.name, withoutPath(err)), in)
		}
		return nil
	}
	for i, path := range c.operands {
		if err := add(path, c.command.role(i)); err != nil {
			return nil, err
		}
	}
	if c.velocities != "" {
		if err := add(c.velocities, asVelocity); err != nil {
			return nil, err
		}
	}
	agree(all)
	for _, in := range all {
		if len(in.readings) > 1 {
			return nil, c.withAdviceOnTable(fmt.Errorf("%s: %w", in.name, format.Doubt(in.readings[0], in.readings[1])), in)
		}
		if err := c.checkShape(in, all[0]); err != nil {
			return nil, err
		}
	}
	c.noteTables(all)
	return all, c.checkTables(all)
}

// openAs returns the readings of a file of matrices that suit its role.
func (c *call) openAs(path string, role role) (input, error) {
	opts := c.reading
	opts.Selection = c.selectionFor(role)
	in, err := c.open(path, opts)
	if in.role = role; err != nil {
		return in, err
	}
	if err := c.unfold(&in); err != nil {
		return in, err
	}
	for i, r := range in.readings {
		if c.transpose && r.Rows <= r.Cols {
			if err := c.reserve(float64(len(r.Data))); err != nil {
				return in, err
			}
			in.readings[i].Array = r.Transpose()
		}
	}
	if err := c.narrow(&in); err != nil {
		return in, err
	}
	err = c.toRotations(&in)
	return in, err
}

func (c *call) checkShape(in, first input) error {
	switch a, want := in.array(), first.array(); {
	case a.Rows < a.Cols:
		return fmt.Errorf("%s is %d × %d, with more columns than rows%s", in.name, a.Rows, a.Cols, c.adviceOnWide(in, first))
	case a.Rows != want.Rows || a.Cols != want.Cols:
		err := fmt.Errorf("%s is %d × %d, but %s is %d × %d", in.name, a.Rows, a.Cols, first.name, want.Rows, want.Cols)
		return c.withAdviceOnTable(err, in)
	}
	return nil
}

// adviceOnWide names --transpose only where the transpose would be accepted.
func (c *call) adviceOnWide(in, first input) string {
	const advice = "; if its rows are the vectors, pass --transpose"
	a, want := in.array(), first.array()
	l, width := c.findLead(in)
	switch {
	case l != nil && (l.p > 1 || len(l.columns) < width || worstDefect(a.Transpose()) > roundedDefect):
		return "; " + l.advice(width)
	case l != nil && l.isQuaternion() && a.Rows == 1:
		return advice + "; or " + l.advice(width)
	case want.Rows >= want.Cols && (a.Cols != want.Rows || a.Rows != want.Cols):
		return fmt.Sprintf(", and %s is %d × %d", first.name, want.Rows, want.Cols)
	case in.role != asFrame || c.orthonormalize:
		return advice
	case c.reserve(float64(a.Rows*a.Cols)) != nil:
		return ""
	}
	switch x, g := a.At(0).Transpose(), newGauge(a.Rows); {
	case g.defect(x) <= roundedDefect:
		return advice
	case g.isNearlyFrame(x):
		return advice + " --orthonormalize"
	}
	return ", and its rows are not orthonormal either"
}
