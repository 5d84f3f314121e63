package main

import (
	"math"
	"testing"
)

func TestEachProblemReachesItsKnownMinimum(t *testing.T) {
	for _, c := range problems {
		minimum, history, err := c.solve()
		if err != nil {
			t.Fatal(err)
		}
		if miss := math.Abs(minimum.Value - c.exact()); miss > 1e-11 || len(history) != minimum.Iterations {
			t.Errorf("%s: off by %g, with %d of %d iterations traced", c.name, miss, len(history), minimum.Iterations)
		}
	}
}
