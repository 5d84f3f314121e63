package stiefel_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// These need no oracle: they use a manifold's own methods alone.
func TestIdentitiesInEverySetting(t *testing.T) {
	eachSetting(t, [][2]int{{2, 2}, {3, 1}, {5, 3}, {30, 2}}, []float64{0, 0.3, 0.5, 2}, func(t *testing.T, rng *rand.Rand, s setting[float64]) {
		m, u, v, d, w, x, y := s.m, s.room(), s.room(), s.room(), s.room(), s.room(), s.room()
		check(t, errors.Join(m.Random(u, rng), m.RandomTangent(d, u, rng), m.RandomTangent(w, u, rng)))
		for _, size := range []float64{1e-11, 1e-4, 0.5} {
			step := mt.Scale(size, d)
			check(t, m.Exp(v, u, step))
			report := must(m.Log(x, u, v))
			near(t, "Log undoes Exp", s.image(x), s.image(step), 1e-11)
			mt.AtMost(t, "the distance is the length", math.Abs(report.Distance-size), 1e-11)
			mt.AtMost(t, "and is symmetric", math.Abs(must(m.Distance(v, u))-size), 1e-11)
		}
		d = mt.Scale(0.5, d)
		check(t, errors.Join(m.Transport(x, u, d, d), m.Transport(y, u, d, w)))
		mt.AtMost(t, "transport keeps inner products", math.Abs(must(m.Inner(v, x, y))-must(m.Inner(u, d, w))), 1e-12)
		must(m.Log(y, v, u))
		near(t, "the way back is the velocity reversed", s.image(y), s.image(mt.Scale(-1, x)), 1e-11)
		must(m.Mean(x, []matrix{u, v}, nil))
		mt.AtMost(t, "the mean of two is halfway", math.Abs(must(m.Distance(u, x))-0.25), 1e-11)
	})
}

func TestBadArgumentsInEverySetting(t *testing.T) {
	eachSetting(t, [][2]int{{5, 2}, {40, 2}}, []float64{0.5}, func(t *testing.T, rng *rand.Rand, s setting[float64]) {
		u, dst := s.room(), s.room()
		check(t, s.m.Random(u, rng))
		spoilt := mt.Scale(1, u)
		spoilt.Data[3] = math.NaN()
		for _, c := range []struct {
			x    matrix
			want error
		}{
			{spoilt, mat.ErrNonFinite}, {mt.Scale(2, u), stiefel.ErrNotOrthonormal}, {s.room(), stiefel.ErrNotOrthonormal},
			{mt.Scale(1e200, u), stiefel.ErrNotOrthonormal}, {mat.New[float64](s.n, s.cols+1), mat.ErrShape}, {matrix{}, mat.ErrShape},
		} {
			_, ofPair := s.m.Log(dst, u, c.x)
			_, ofList := s.m.Mean(dst, []matrix{u, c.x}, nil)
			if !errors.Is(ofPair, c.want) || !errors.Is(ofList, c.want) || !strings.Contains(ofList.Error(), "points[1]") || mt.Norm(dst) != 0 {
				t.Errorf("want %v, got %v and %v", c.want, ofPair, ofList)
			}
		}
		twice := mt.Build[matrix](s.n, s.cols, func(i, j int) float64 { return u.At(i, j%(s.cols/2)) })
		if err := s.m.Nearest(dst, twice); !errors.Is(err, mat.ErrSingular) {
			t.Errorf("a repeated column: %v", err)
		}
		for _, scale := range []float64{1e-200, 1e200} {
			check(t, s.m.Nearest(dst, mt.Scale(scale, u)))
			near(t, "nearest at any scale", s.image(dst), s.image(u), 1e-13)
		}
	})
}
