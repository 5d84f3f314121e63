package main

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
	"unicode/utf8"
)

// patience is how long work runs before a terminal shows its progress.
const patience = time.Second

// A console is standard error. On a terminal it keeps a progress line below
// what has been said. It is safe for concurrent use.
type console struct {
	mu    sync.Mutex
	w     io.Writer
	start time.Time // zero unless progress is being watched
	drawn time.Time
	shown int // characters of the progress line on the screen

	task        string
	done, total int
	logarithms  bool // each part is a logarithm
	iteration   int
	residual    float64
}

// say prints a line.
func (c *console) say(format string, args ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	fmt.Fprintf(c.w, format+"\n", args...)
}

func (c *console) note(format string, args ...any) { c.say("note: "+format, args...) }

// begin names the work in hand, which has the given number of parts, or 0.
func (c *console) begin(task string, total int) {
	c.update(func() { c.task, c.done, c.total, c.logarithms, c.iteration = task, 0, total, false, 0 })
}

// beginLogarithms is begin for a call that takes many. Each counts from its first iteration.
func (c *console) beginLogarithms(total int) {
	c.begin("geodesics", total)
	c.update(func() { c.logarithms = true })
}

func (c *console) finishPart() { c.update(func() { c.done++ }) }

func (c *console) iterate(iteration int, residual float64) {
	c.update(func() {
		if c.iteration, c.residual = iteration, residual; c.logarithms && iteration == 1 {
			c.done++
		}
	})
}

// update makes a change, and redraws if that is due. The ticker alone would not
// do, as WebAssembly does not interrupt a goroutine that computes.
func (c *console) update(change func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if change(); !c.start.IsZero() {
		c.draw(time.Now())
	}
}

func (c *console) draw(now time.Time) {
	elapsed := now.Sub(c.start)
	if elapsed < patience || now.Sub(c.drawn) < patience/10 {
		return
	}
	text := fmt.Sprintf("%.0f s: %s", elapsed.Seconds(), c.task)
	if c.total > 1 {
		text += fmt.Sprintf(", %d of %d", c.done, c.total)
	} else if c.iteration > 0 {
		text += fmt.Sprintf(", iteration %d, residual %.1e", c.iteration, c.residual)
	}
	fmt.Fprintf(c.w, "\r%-*s", c.shown, text)
	c.drawn, c.shown = now, max(c.shown, utf8.RuneCountInString(text))
}

// erase clears the progress line without escape codes, which not every terminal knows.
func (c *console) erase() {
	if c.shown > 0 {
		fmt.Fprintf(c.w, "\r%s\r", strings.Repeat(" ", c.shown))
		c.shown = 0
	}
}

// rest hides the progress line, as before a result that may share its screen.
func (c *console) rest() {
	c.update(func() { c.erase(); c.start = time.Time{} })
}

// watch shows progress, if the console is a terminal, until stop is called.
func (c *console) watch() (stop func()) {
	if !isTerminal(c.w) {
		return func() {}
	}
	c.start = time.Now()
	ticker, quit := time.NewTicker(patience/4), make(chan struct{})
	go func() {
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				c.update(func() {})
			case <-quit:
				return
			}
		}
	}()
	return func() { close(quit); c.rest() }
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
