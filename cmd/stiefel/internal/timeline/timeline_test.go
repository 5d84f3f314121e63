package timeline

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/stamp"
)

func timeline(t *testing.T, text string) (line Timeline) {
	t.Helper()
	for _, field := range strings.Fields(text) {
		s, ok := stamp.Parse(field)
		if !ok {
			t.Fatalf("%q is no time", field)
		}
		line = append(line, s)
	}
	return line
}

func TestMatchKeepsTheEndsOfAGap(t *testing.T) {
	got, err := timeline(t, "0.1 0.4 2 2.1").Match(timeline(t, "0 0.1 0.2 0.4 1 2 2.1 2.2"), 0.3)
	want := Match{Frames: []int{1, 2, 3, 5, 6}, Intervals: []int{0, 0, 1, 2, 3}, Outside: 2, InGaps: 1}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestStepsAreCountedExactly(t *testing.T) {
	for text, want := range map[string]string{
		"0 0.3 0.1": "[0 0.1 0.2 0.3]", "0 0.29 0.1": "[0 0.1 0.2]", "5 6 7": "[5]",
		"1403636580838555648 1403636580838555651 2": "[1403636580838555648 1403636580838555650]",
	} {
		parts := timeline(t, text)
		line, step := parts[:2], parts[2]
		count, err := line.Steps(step)
		if got := fmt.Sprint(line.Step(step, count).Stamps()); err != nil || got != want {
			t.Errorf("%s: got %s, %v", text, got, err)
		}
	}
}
