package main

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/orthoframe/orthoframe/stiefel"
)

// A console is standard error. On a terminal it keeps a progress line below
// what has been said. It is safe for concurrent use.
type console struct {
	w        io.Writer
	quiet    bool
	patience time.Duration // how long work runs before its progress is shown
	watched  bool          // it is set before the work starts, and then left

	mu    sync.Mutex
	start time.Time // zero unless progress is to be shown
	drawn time.Time
	shown int // characters of the progress line on the screen
	progress
}

// say prints a line.
func (c *console) say(format string, args ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	fmt.Fprintf(c.w, format+"\n", args...)
}

// report prints a line that --quiet leaves out.
func (c *console) report(format string, args ...any) {
	if !c.quiet {
		c.say(format, args...)
	}
}

func (c *console) note(format string, args ...any) { c.report("note: "+format, args...) }

// begin names the work in hand, which has the given number of parts, or 0.
func (c *console) begin(task string, total int) { c.show(progress{task: task, total: int64(total)}) }

// show replaces the work in hand.
func (c *console) show(p progress) { c.update(func() { c.progress = p }) }

// finish counts parts of the work as done.
func (c *console) finish(parts int) { c.update(func() { c.done += int64(parts) }) }

// step follows the library's own account of the work.
func (c *console) step(s stiefel.Step) { c.update(func() { c.follow(s) }) }

// update makes a change, and redraws if that is due. The ticker alone would not
// do, as WebAssembly does not interrupt a goroutine that computes.
func (c *console) update(change func()) {
	if !c.watched {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if change(); !c.start.IsZero() {
		c.draw(time.Now())
	}
}

func (c *console) draw(now time.Time) {
	elapsed := now.Sub(c.start)
	if elapsed < c.patience || now.Sub(c.drawn) < c.patience/10 {
		return
	}
	text := fmt.Sprintf("%.0f s: %v", elapsed.Seconds(), c.progress)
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
	if c.quiet || !isTerminal(c.w) {
		return func() {}
	}
	c.watched, c.start = true, time.Now()
	ticker, quit := time.NewTicker(time.Second/4), make(chan struct{})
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
