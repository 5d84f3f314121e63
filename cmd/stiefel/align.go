package main

import (
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// An alignment is a value of --align. Each kind has all the turns of the one before.
type alignment int

const (
	unaligned alignment = iota
	bySigns
	byOrder
	byRotation
)

var alignmentNames = []string{"none", "signs", "order", "rotation"}

func (a alignment) String() string { return alignmentNames[a] }

// kind is the library's name for an alignment.
func (a alignment) kind() stiefel.Alignment { return stiefel.BySigns + stiefel.Alignment(a-bySigns) }

// alignsPairs reports whether no one reference will do, as in a table of distances.
func (c *call) alignsPairs(p *problem) bool {
	return c.align != unaligned && c.command.name == "distance" && (p.frames.count > 2 || c.paired || c.consecutive)
}

// alignFrames turns each frame towards its reference, and its velocity with it.
func (c *call) alignFrames(p *problem) error {
	if c.align == unaligned {
		return nil
	}
	var turned tally
	turn, velocity, columns := mat.New[float64](p.p, p.p), matrix{}, 0
	if c.velocities != "" {
		velocity = p.blank(1).At(0)
	}
	pairs := c.references(p)
	c.console.begin("aligning", pairs.count)
	for k := range pairs.count {
		reference, i := pairs.at(k)
		err := p.Align(p.frames.at(i), turn, p.frames.at(i), p.frames.at(reference), c.align.kind())
		if err == nil && c.velocities != "" {
			err = mat.Mul(velocity, p.tangents[i], turn)
			copy(p.tangents[i].Data, velocity.Data)
		}
		if err != nil {
			return explain(err, p.nameOf(i))
		}
		if n := changedColumns(turn); n > 0 {
			columns += n
			turned.add(func() string { return p.nameOf(i) })
		}
		c.console.finish(1)
	}
	if columns > 0 {
		verb := [...]string{bySigns: "negated", byOrder: "moved or negated", byRotation: "rotated"}[c.align]
		c.console.note("%s %s of %v", verb, plural(columns, "column"), turned)
	}
	return nil
}

// changedColumns counts those that a turn changes by more than rounding.
func changedColumns(turn matrix) (n int) {
	for j := range turn.Cols {
		if turn.At(j, j) < 1-1e-12 {
			n++
		}
	}
	return n
}
