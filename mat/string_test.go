package mat_test

import (
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
)

func TestString(t *testing.T) {
	counting := mattest.Build[matrix](1, 11, func(_, j int) float64 { return float64(j) })
	for want, m := range map[string]interface{ String() string }{
		"[[0.1 1e-20]]":                              fromRows[float32]([]float64{0.1, 1e-20}),
		"[[ NaN 0]\n [-Inf 1]]":                      fromRows[float64]([]float64{math.NaN(), 0}, []float64{math.Inf(-1), 1}),
		"[[0]\n [1]]":                                mat.Identity[float64](3, 3).View(0, 1, 2, 1),
		"[[0 1 2 3 4 5 6 7 8 9]]":                    counting.View(0, 0, 1, 10),
		"[[0 1 2 ... 8 9 10]] (1 × 11)":              counting,
		"<matrix is empty: 0 × 0>":                   matrix{},
		"<matrix is empty: -1 × 2>":                  matrix{Rows: -1, Cols: 2},
		"<matrix has stride 0, below its 2 columns>": matrix{Rows: 2, Cols: 2, Data: make([]float64, 4)},

		"<matrix has 3 elements, too few for 2 × 2 with stride 2>": matrix{Rows: 2, Cols: 2, Stride: 2, Data: make([]float64, 3)},
	} {
		if got := m.String(); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}
