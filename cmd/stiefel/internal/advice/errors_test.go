package advice

import (
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

func TestErrorsNameFilesAndFlags(t *testing.T) {
	m, err := stiefel.New[float64](2, 2, stiefel.Canonical, nil)
	if err != nil {
		t.Fatal(err)
	}
	dst, mirror := mat.New[float64](2, 2), matrix{Rows: 2, Cols: 2, Stride: 2, Data: []float64{1, 0, 0, -1}}
	got := OnMatrix(m.Nearest(dst, mat.New[float64](2, 2)), "zero.csv").Error()
	if !strings.HasPrefix(got, "zero.csv does not have full column rank") {
		t.Error(got)
	}
	_, err = m.Mean(dst, []matrix{mat.Identity[float64](2, 2), mirror}, nil)
	got = OnFrames(err, options.Options{}, func(i int) string { return []string{"points[1]", "b"}[i] }, nil).Error()
	if !strings.HasPrefix(got, "no path joins points[1] and b") || !strings.Contains(got, "--align signs") {
		t.Error(got)
	}
}
