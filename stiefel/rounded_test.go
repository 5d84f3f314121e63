package stiefel_test

import (
	"fmt"
	"math"
	"testing"

	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/stiefel"
)

// The tall shape has several bands, and the sizes lie on both sides of the switch between their two forms.
func TestRoundedFramesStandForTheirNearest(t *testing.T) {
	rng := mt.Rand(190)
	for _, s := range [][2]int{{5, 2}, {9, 3}, {7, 5}, {40, 18}, {900, 4}} {
		for i, size := range []float64{0, 1e-7, 0.1, 0.2, 1, 4} {
			u := frame(rng, s[0], s[1])
			v, noise := like(u), []float64{1e-12, 1e-8, 1e-6}[i%3]
			check(t, manifold(u, 1, nil).Exp(v, u, tangent(rng, u, size)))
			u = mt.Combine(1, u, noise, mt.Gaussian[matrix](rng, s[0], s[1]))
			v = mt.Combine(1, v, noise, mt.Gaussian[matrix](rng, s[0], s[1]))
			for _, m := range []*stiefel.Manifold[float64]{manifold(u, 0.8, nil), grassmann(u, nil)} {
				name, want := fmt.Sprint(s, " at ", size), like(u)
				distance := must(m.Log(want, must(stiefel.Nearest(u)), must(stiefel.Nearest(v)))).Distance
				apart, first, second := like(u), u.Clone(), v.Clone()
				mt.AtMost(t, name+": distance", math.Abs(must(m.Log(apart, u, v)).Distance-distance), 1e-11)
				must(m.Log(first, first, v))
				must(m.Log(second, u, second))
				near(t, name, apart, want, 1e-11)
				near(t, name+", over u", first, apart, 0)
				near(t, name+", over v", second, apart, 0)
				mt.AtMost(t, name+": from a frame to itself", must(m.Distance(v, v)), 0)
			}
		}
	}
}
