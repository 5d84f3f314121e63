package pair

import (
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

func TestDrawGivesFramesAtTheDistance(t *testing.T) {
	for _, c := range append([]Case{{3, 2, 0.25}, {500, 3, 0.25}, {32, 16, 0.7}, {32, 16, 0.95}}, Cases...) {
		x := c.Draw(1)
		if x.U.Rows != c.N || x.V.Cols != c.P {
			t.Fatalf("%v: the frames are %d × %d", c, x.U.Rows, x.V.Cols)
		}
		mattest.AtMost(t, "defect", max(mattest.Defect(x.U), mattest.Defect(x.V)), 1e-13)
		mattest.AtMost(t, "error of the distance", math.Abs(x.Fraction()-c.Fraction), 1e-12)
		if Gap(x.V, c.Draw(1).V) != 0 || Gap(x.V, c.Draw(2).V) == 0 {
			t.Errorf("%v: the seed does not decide the pair", c)
		}
	}
}

func TestRotationLiesAtTheDistance(t *testing.T) {
	gap := Gap(Rotation(20, 2.5, 1), mat.Identity[float64](20, 20))
	mattest.AtMost(t, "error of the distance", math.Abs(gap-2.5), 1e-12)
}

func TestFlippedDiffersInMostSigns(t *testing.T) {
	const n, p = 80, 40
	x, flipped := Flipped(n, p, 1), 0
	for j := range p {
		cosine := product(x.U.View(0, j, n, 1).Transpose(), x.V.View(0, j, n, 1)).At(0, 0)
		if math.Abs(cosine) < 0.99 {
			t.Errorf("column %d has turned: its cosine is %g", j, cosine)
		}
		if cosine < 0 {
			flipped++
		}
	}
	if flipped <= p/2 || flipped == p {
		t.Errorf("%d of %d signs are flipped", flipped, p)
	}
}
