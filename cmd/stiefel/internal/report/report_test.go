package report

import (
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/stiefel"
)

func TestDescribe(t *testing.T) {
	got := Describe(stiefel.Report{Distance: 2, LowerBound: 1.5, Iterations: 1, Residual: 1e-13}, format.Metric{Beta: 2}, "round")
	const want = "distance 2.000000000000 (beta 2, method auto, 1 round, residual 1.0e-13, " +
		"not certified: the shortest found, with lower bound 1.500000000000)"
	if got != want {
		t.Error(got)
	}
}

func TestAListIsNamedInThePlural(t *testing.T) {
	if name := New("frame", format.Array{List: true}, "").Fields[0].Name; name != "frames" {
		t.Error(name)
	}
}
