package skew_test

import (
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/golden"
	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/skew"
)

func TestGolden(t *testing.T) { mattest.Each(t, testGolden[float32], testGolden[float64]) }

func testGolden[T mat.Float](t *testing.T) {
	for _, c := range golden.Rotations(t) {
		t.Run(c.Name, func(t *testing.T) {
			x, r := golden.Dense[T](c.X), golden.Dense[T](c.R)
			rounding := 4 * float64(x.Rows) * dense.Epsilon[T]()
			exp, err := skew.Exp(mattest.Padded(t, x))
			if err != nil {
				t.Fatal(err)
			}
			mattest.AtMost(t, "error of Exp", mattest.Distance(exp, r), rounding*(1+mattest.Norm(x)))

			log, err := skew.Log(mattest.Padded(t, r))
			if err != nil {
				t.Fatal(err)
			}
			// The floor is the spacing of float32's subnormal numbers.
			tol := rounding*mattest.Norm(x) + 8*math.SmallestNonzeroFloat32
			mattest.AtMost(t, "error of Log's norm", math.Abs(mattest.Norm(log)-mattest.Norm(x)), tol)
			// Within rounding of a half turn, either direction is right.
			if halfTurn := len(c.Angles) > 0 && c.Angles[0] > math.Pi-rounding; !halfTurn {
				mattest.AtMost(t, "error of Log", mattest.Distance(log, x), tol*sensitivity(c.Angles))
			}
		})
	}
}

// sensitivity returns the condition number of the logarithm between planes, or
// between a plane and a fixed axis.
func sensitivity(angles []float64) float64 {
	worst := math.Pi / 2
	for i, theta := range angles {
		for _, phi := range angles[:i] {
			half := (theta + phi) / 2
			worst = max(worst, half/math.Sin(half))
		}
	}
	return worst
}
