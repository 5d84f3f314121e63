package main

import (
	"fmt"
	"runtime/debug"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/memory"
)

// Memory is counted in entries of 8 bytes, and in floats, which cannot overflow.
// The factors here are the library's peaks as measured, rounded up.

// trifle is the bytes that any work may take: they fit in what the runtime holds already.
const trifle = 4 << 20

// collectInTime makes the collector run before garbage fills the memory at hand.
func collectInTime() {
	if room := memory.Room(); room != memory.Unlimited {
		debug.SetMemoryLimit(min(max(room/10*9, 8*trifle), debug.SetMemoryLimit(-1)))
	}
}

// reserve refuses work that needs more entries than there is memory for.
func (c *call) reserve(entries float64) error {
	need := 8 * entries
	if need <= trifle || need <= float64(c.room()) {
		return nil
	}
	debug.FreeOSMemory()
	if room := float64(c.room()); need > room {
		return fmt.Errorf("not enough memory: %s needs about %s more, and %s is at hand", c.command.name, amount(need), amount(room))
	}
	return nil
}

// scratch is the size of so many matrices of n × p, and of p × p.
func (p *problem) scratch(tall, square float64) float64 {
	return (tall*float64(p.n) + square*float64(p.p)) * float64(p.p)
}

// lists is the size of so many frames.
func (p *problem) lists(count int) float64 { return p.scratch(float64(count), 0) }

// header is the size of a matrix in a slice, without its entries.
const header = 6

// toRepair is the size of the checks and alignments.
func (p *problem) toRepair() float64 {
	return header*float64(p.tangentFiles.count()) + p.scratch(3, 16)
}

// toSolve is the size of a logarithm, which is much larger if it must search between far frames.
func (c *call) toSolve(p *problem) float64 {
	switch {
	case c.metric.Subspace:
		return p.scratch(3, 16)
	case p.p == p.n || !c.hasFarFrames(p):
		return p.scratch(3, 50)
	case c.metric.Beta <= 0.5:
		return p.scratch(5, 200)
	}
	return p.scratch(5, 550)
}

// toMeasure is the size of the workers that share so many pairs.
func (c *call) toMeasure(p *problem, pairs int) float64 {
	return float64(c.workersFor(pairs)) * (p.lists(2) + c.toSolve(p))
}

// toAverage is the size of a mean. For each frame it keeps a hint for the next
// round's logarithm, and for a few thousand spread ones a Hessian.
func (c *call) toAverage(p *problem) float64 {
	count := float64(p.frames.count)
	size := c.toSolve(p) + p.scratch(13, 0) + (1+header)*count
	if !c.metric.Subspace && p.p != 1 && p.p != p.n {
		size += p.scratch(0, 2*count)
	}
	if count <= 1<<14 && c.hasFarFrames(p) {
		size += p.scratch(4+3*count, 24*count) + 500*count
	}
	return size
}

func (c *call) hasFarFrames(p *problem) bool {
	cosines := make([]float64, p.p)
	pairs := c.references(p)
	for k := range pairs.count {
		if reference, i := pairs.at(k); isFar(columnCosines(cosines, p.frames.at(i), p.frames.at(reference))) {
			return true
		}
	}
	return false
}
