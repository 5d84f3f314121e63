package gauge

import (
	"testing"

	"github.com/orthoframe/orthoframe/mat"
)

func TestDefectAndExcess(t *testing.T) {
	u, x, g := mat.Identity[float64](3, 2), matrix{Rows: 3, Cols: 2, Stride: 2, Data: []float64{0, -2, 2, 0, 0, 1}}, New(2)
	if g.Defect(u) != 0 || g.Defect(x) != 4 || !g.IsNearlyFrame(u) || g.IsNearlyFrame(x) {
		t.Errorf("the defects are %g and %g", g.Defect(u), g.Defect(x))
	}
	asFrames, _ := g.Excess(u, x, false)
	asSpans, _ := g.Excess(u, x, true)
	if asFrames != 0 || asSpans != 2 {
		t.Errorf("the excess is %g for frames and %g for spans", asFrames, asSpans)
	}
}
