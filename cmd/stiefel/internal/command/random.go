package command

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/advice"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/capacity"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/gauge"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/prepare"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/report"
)

var (
	draws = options.Declare("count", "K", "write a list of K frames", options.Whole(1, format.MaxEntries))
	seed  = options.Declare("seed", "S", "the seed of the generator (default a new one, which is reported)", parseSeed)
)

var randomCommand = command{
	Syntax:   options.Syntax{Name: "random", Synopsis: "N P", Operands: 2, Flags: []options.Flag{draws.Flag, seed.Flag}},
	brief:    "a uniformly random frame",
	details:  `Writes a frame of N rows and P columns, drawn from the uniform distribution.`,
	examples: []string{"5 2", "64 4 --count 10 --seed 1 -o frames.npy"},
	work:     random,
}

func parseSeed(dst *uint64, text string) (err error) {
	*dst, err = strconv.ParseUint(text, 10, 64)
	if err != nil {
		return errors.New("a whole number from 0 to 2⁶⁴ − 1")
	}
	return nil
}

func random(c call.Call, _ prepare.Problem) (report.Result, error) {
	var rows, cols int
	if err := options.Whole(1, format.MaxEntries)(&rows, c.Operands[0]); err != nil {
		return report.Result{}, options.Usagef("N is %q; it must be %v", c.Operands[0], err)
	}
	if err := options.Whole(1, rows)(&cols, c.Operands[1]); err != nil {
		return report.Result{}, options.Usagef("P is %q; it must be %v, as a frame has no more columns than rows", c.Operands[1], err)
	}
	count, start := max(draws.In(c.Options), 1), seed.In(c.Options)
	p, err := prepare.Empty(c, rows, cols, c.Metric, gauge.Form{})
	if err := cmp.Or(capacity.CheckSize(count, rows, cols), err); err != nil {
		return report.Result{}, options.Usagef("%s", advice.Cause(err))
	}
	if err := c.Memory.Reserve(p.Size(float64(count)+2, 8)); err != nil {
		return report.Result{}, err
	}
	if !c.Given("seed") {
		start = rand.Uint64() >> 16 // short enough to retype
	}
	frames, source := p.Blank(count), rand.NewPCG(start, 0)
	frames.List = c.Given("count")
	c.Console.Begin("random", count)
	for i := range count {
		if err := p.Random(frames.At(i), source); err != nil {
			return report.Result{}, advice.OnMatrix(err, "random")
		}
		c.Console.Finish(1)
	}
	return report.New("frame", frames, fmt.Sprintf("%s of %d × %d (seed %d)", lex.Plural(count, "frame"), rows, cols, start)), nil
}
