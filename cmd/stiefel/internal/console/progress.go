package console

import (
	"fmt"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/words"
	"github.com/orthoframe/orthoframe/stiefel"
)

// A progress is how far one task has come.
type progress struct {
	task        string
	done, total int64 // a total of 0 is not known
	before      int64 // parts that were done before the library's present call
	inBytes     bool
	inRounds    bool // the task goes through its parts again and again, as a mean does
	round       int
	iteration   int
	residual    float64
}

func (c *Console) show(p progress) { c.update(func() { c.progress = p }) }

// Begin names the work in hand, which has the given number of parts, or 0.
func (c *Console) Begin(task string, total int) { c.show(progress{task: task, total: int64(total)}) }

// BeginRounds is Begin for a task such as a mean, which goes through its frames once in each round.
func (c *Console) BeginRounds(task string, frames int) {
	c.show(progress{task: task, total: int64(frames), inRounds: true})
}

// Finish counts parts of the work as done.
func (c *Console) Finish(parts int) { c.update(func() { c.done += int64(parts) }) }

// Resume says that the library's next call continues the work after so many parts.
func (c *Console) Resume(parts int) { c.update(func() { c.before = int64(parts) }) }

// Step follows the library's own account of the work.
func (c *Console) Step(s stiefel.Step) { c.update(func() { c.follow(s) }) }

func (p *progress) follow(s stiefel.Step) {
	if s.Iteration > 0 {
		p.iteration, p.residual = s.Iteration, s.Residual
		return
	}
	if p.inRounds && int64(s.Done) < p.done {
		p.round++
	}
	p.done, p.total = p.before+int64(s.Done), max(p.total, int64(s.Total))
}

func (p progress) String() string {
	text := p.task
	if p.inRounds {
		text += fmt.Sprint(", round ", p.round+1)
	}
	switch {
	case p.inBytes && p.total > 0:
		text += ", " + words.Amount(float64(p.done)) + " of " + words.Amount(float64(p.total))
	case p.inBytes:
		text += ", " + words.Amount(float64(p.done))
	case p.total > 1:
		text += fmt.Sprintf(", %d of %d", p.done, p.total)
	case p.iteration > 0:
		text += fmt.Sprintf(", iteration %d, residual %.1e", p.iteration, p.residual)
	}
	return text
}
