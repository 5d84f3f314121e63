package compute

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call/calltest"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/load"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/prepare"
)

func TestDistancesRunOnThroughChunks(t *testing.T) {
	const count = 5000
	var rows strings.Builder
	for k := range count {
		sin, cos := math.Sincos(1e-4 * float64(k*k) / 2)
		fmt.Fprintln(&rows, cos, sin)
	}
	for _, flags := range []string{"--workers 1", "--workers 3 --align signs"} {
		c, _ := calltest.New(t, "- --shape 2x1 "+flags, rows.String())
		inputs, err := load.Matrices(c, []load.Operand{{Path: "-"}})
		if err != nil {
			t.Fatal(err)
		}
		p, err := prepare.New(c, inputs, prepare.Plan{})
		if err != nil {
			t.Fatal(err)
		}
		kept, worst := 0, 0.0
		r, err := Distances(c, p, prepare.WithNext(count), func(k int, distance float64) {
			kept, worst = kept+1, max(worst, math.Abs(distance-1e-4*(float64(k)+0.5)))
		})
		if err != nil || !r.Certified || kept != count-1 || worst > 1e-11 {
			t.Errorf("%s: %d distances, off by %g: %v", flags, kept, worst, err)
		}
	}
}
