package prepare

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call/calltest"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/load"
)

func TestFramesAreRepairedAndAligned(t *testing.T) {
	c, notes := calltest.New(t, "- --shape 2x1 --align signs", "1.001,0\n-0.8,-0.6\n")
	inputs, err := load.Matrices(c, []load.Operand{{Path: "-"}})
	if err != nil {
		t.Fatal(err)
	}
	p, err := New(c, inputs, Plan{Least: 2})
	if err != nil || math.Abs(p.Frames.At(0).At(0, 0)-1) > 1e-15 || math.Abs(p.Frames.At(1).At(0, 0)-0.8) > 1e-15 {
		t.Errorf("got %v, %v", p.Frames.All(), err)
	}
	if !strings.Contains(notes.String(), "using the nearest frame") || !strings.Contains(notes.String(), "negated 1 column") {
		t.Error(notes)
	}
}

func TestPairings(t *testing.T) {
	for want, pairs := range map[string]Pairing{
		"01 02 ": WithFirst(3), "01 12 ": WithNext(3), "02 13 ": Across(2, 2), "02 12 ": Across(2, 1), "01 02 03 12 13 23 ": WithAll(4),
	} {
		got := ""
		for k := range pairs.Count {
			i, j := pairs.At(k)
			got += fmt.Sprintf("%d%d ", i, j)
		}
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
