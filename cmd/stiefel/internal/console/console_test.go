package console

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/orthoframe/orthoframe/stiefel"
)

func TestProgressLine(t *testing.T) {
	var screen bytes.Buffer
	c := &Console{w: &screen, patience: time.Second, watched: true}
	c.Begin("geodesics", 6)
	c.Step(stiefel.Step{Done: 1, Total: 6})
	c.Step(stiefel.Step{Iteration: 1, Residual: 0.1, Done: 1, Total: 6})
	c.start = time.Unix(0, 0)
	for _, elapsed := range []time.Duration{time.Second - 1, 2 * time.Second, 2*time.Second + 1} {
		c.draw(c.start.Add(elapsed))
	}
	c.Say("done")
	const line = "2 s: geodesics, 1 of 6"
	if want := "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\rdone\n"; screen.String() != want {
		t.Errorf("got %q, want %q", &screen, want)
	}
}

func TestProgressRunsOnThroughChunks(t *testing.T) {
	c := &Console{watched: true}
	c.Begin("distances", 5000)
	c.Resume(2048)
	c.Step(stiefel.Step{Done: 2, Total: 2048})
	if got := c.progress.String(); got != "distances, 2050 of 5000" {
		t.Error(got)
	}
}
