package main

import (
	"fmt"
	"math"
	"strconv"
)

// checkSigns aligns the columns of the frames if --align-signs asks for it, and
// otherwise says if it would help. Each frame is compared with the first, or in
// a chain with the one before.
func (c *call) checkSigns(p *problem) error {
	var found []string
	negated, example := 0, ""
	for i := 1; i < len(p.frames); i++ {
		reference := 0
		if c.command.chain {
			reference = i - 1
		}
		x, y := p.frames[i], p.frames[reference]
		if c.alignSigns {
			n, err := p.AlignSigns(x, x, y)
			if err != nil {
				return explain(err, p.names[i])
			}
			if negated += n; n > 0 {
				found = append(found, p.names[i])
			}
		} else if columns := opposed(x, y); columns != nil {
			if found = append(found, p.names[i]); example == "" {
				noun := "column"
				if len(columns) > 1 {
					noun += "s"
				}
				example = fmt.Sprintf("%s is far from %s only because of opposite signs in %s %s",
					p.names[i], p.names[reference], noun, some(columns))
			}
		}
	}
	switch {
	case found == nil:
	case c.alignSigns:
		c.console.note("negated %s of %s", plural(negated, "column"), some(found))
	case len(found) == 1:
		c.console.note("%s; pass --align-signs if the signs are arbitrary", example)
	default:
		c.console.note("%s, and likewise for %s; pass --align-signs if the signs are arbitrary",
			example, plural(len(found)-1, "more frame"))
	}
	return nil
}

// opposed returns the numbers of the columns of x that point against those of y,
// if that is what keeps the frames apart: one of them is within 60° of the very
// opposite, and but for signs the columns agree to a mean cosine of ¾.
func opposed(x, y matrix) (columns []string) {
	cosines := make([]float64, x.Cols)
	for i := range x.Rows {
		other := y.Row(i)
		for j, entry := range x.Row(i) {
			cosines[j] += entry * other[j]
		}
	}
	least, sum := 0.0, 0.0
	for j, cosine := range cosines {
		if least, sum = min(least, cosine), sum+math.Abs(cosine); cosine < 0 {
			columns = append(columns, strconv.Itoa(j+1))
		}
	}
	if least > -0.5 || sum < 0.75*float64(x.Cols) {
		return nil
	}
	return columns
}
