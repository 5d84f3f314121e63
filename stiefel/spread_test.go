package stiefel_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/stiefel"
)

// spreadAbout returns the weighted root mean square of the distances from x.
func spreadAbout(m *stiefel.Manifold[float64], x matrix, points []matrix, weights []float64) float64 {
	var sum, total float64
	for i, y := range points {
		d := must(m.Distance(x, y))
		sum, total = sum+weights[i]*d*d, total+weights[i]
	}
	return math.Sqrt(sum / total)
}

func TestMeanOfOpposedHeadings(t *testing.T) {
	for _, copies := range []int{1, 50} {
		points, mean := slices.Repeat(headings(0, 10, 170, 200), copies), column(0, 0)
		report := must(manifold(mean, 1, nil).Mean(mean, points, nil))
		best := headings(95, 275)
		mt.AtMost(t, "from 95° or 275°", min(mt.Distance(mean, best[0]), mt.Distance(mean, best[1])), 1e-10)
		if want := math.Sqrt((95*95+85*85+75*75+105*105)/4) * math.Pi / 180; !report.Spread || math.Abs(report.Distance-want) > 1e-10 {
			t.Errorf("%+v, want a spread of %g", report, want)
		}
	}
	cluster := headings(0, 10, 70, 100)
	if report := must(manifold(cluster[0], 1, nil).Mean(column(0, 0), cluster, nil)); report.Spread {
		t.Errorf("a cluster: %+v", report)
	}
}

func TestNoPointOfAShortListBeatsTheMean(t *testing.T) {
	rng := mt.Rand(160)
	for i := range cases(140) {
		s := [][2]int{{2, 1}, {3, 1}, {2, 2}, {3, 2}, {3, 3}, {4, 2}, {2, 1}}[i%7]
		u := frame(rng, s[0], s[1])
		m := manifold(u, []float64{0.5, 0.5, 0.5, 0.3, 1}[i%5], nil)
		if i%5 == 0 {
			m = grassmann(u, nil)
		}
		var points []matrix
		var weights []float64
		for range 2 + rng.IntN(6) {
			points, weights = append(points, nudge(rng, u, 5*rng.Float64())), append(weights, 0.1+rng.Float64())
		}
		mean := like(u)
		report := must(m.Mean(mean, points, weights))
		mt.AtMost(t, fmt.Sprint("case ", i, ": the report"), math.Abs(spreadAbout(m, mean, points, weights)-report.Distance), 1e-9)
		for _, x := range points {
			mt.AtMost(t, fmt.Sprint("case ", i), report.Distance, spreadAbout(m, x, points, weights)+1e-9)
		}
	}
}
