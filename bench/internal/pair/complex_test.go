package pair

import (
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/stiefel"
)

func TestComplexPairsAreFramesAtTheDistance(t *testing.T) {
	for _, c := range []Case{{12, 3, 0.25}, {10, 5, 0.32}, {200, 2, 0.25}} {
		x := c.DrawComplex(1)
		m, err := stiefel.New[float64](c.N, c.P, stiefel.Canonical, &stiefel.Options{Complex: true, InputTolerance: 1e-12})
		if err == nil {
			_, err = m.Distance(x.U, x.V)
		}
		if got := Gap(x.U, x.V) / (2 * math.Sqrt(float64(c.P))); err != nil || math.Abs(got-c.Fraction) > 1e-10 {
			t.Errorf("%v: distance %g, error %v", c, got, err)
		}
	}
}
