// Package console is the standard streams, and the reports, notes and progress line on standard error.
package console

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
	"unicode/utf8"
)

// A Console is standard error. On a terminal it keeps a progress line below
// what has been said. It is safe for concurrent use.
type Console struct {
	w        io.Writer
	quiet    bool
	patience time.Duration // how long work runs before its progress is shown
	watched  bool

	mu    sync.Mutex
	start time.Time // zero unless progress is to be shown
	drawn time.Time
	shown int // characters of the progress line on the screen
	progress
}

// Open returns a console that, on a terminal, shows the progress of work that outlasts its patience.
func Open(w io.Writer, quiet bool, patience time.Duration) (c *Console, stop func()) {
	c = &Console{w: w, quiet: quiet, patience: patience, watched: !quiet && IsTerminal(w), start: time.Now()}
	if !c.watched {
		return c, func() {}
	}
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
	return c, func() { close(quit); c.Rest() }
}

// Watched reports whether progress is shown.
func (c *Console) Watched() bool { return c.watched }

// Say prints a line.
func (c *Console) Say(format string, args ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	fmt.Fprintf(c.w, format+"\n", args...)
}

// Report prints a line that --quiet leaves out.
func (c *Console) Report(format string, args ...any) {
	if !c.quiet {
		c.Say(format, args...)
	}
}

// Note prints a remark, unless it is empty or the console is quiet.
func (c *Console) Note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); text != "" {
		c.Report("note: %s", text)
	}
}

// update makes a change, and redraws if that is due. The ticker alone would not
// do, as WebAssembly does not interrupt a goroutine that computes.
func (c *Console) update(change func()) {
	if !c.watched {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	change()
	if !c.start.IsZero() {
		c.draw(time.Now())
	}
}

func (c *Console) draw(now time.Time) {
	elapsed := now.Sub(c.start)
	if elapsed < c.patience || now.Sub(c.drawn) < c.patience/10 {
		return
	}
	text := fmt.Sprintf("%.0f s: %v", elapsed.Seconds(), c.progress)
	fmt.Fprintf(c.w, "\r%-*s", c.shown, text)
	c.drawn, c.shown = now, max(c.shown, utf8.RuneCountInString(text))
}

// erase clears the progress line without escape codes, which not every terminal knows.
func (c *Console) erase() {
	if c.shown > 0 {
		fmt.Fprintf(c.w, "\r%s\r", strings.Repeat(" ", c.shown))
		c.shown = 0
	}
}

// Rest hides the progress line, as before a result that may share its screen.
func (c *Console) Rest() {
	c.update(func() { c.erase(); c.start = time.Time{} })
}
