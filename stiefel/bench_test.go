package stiefel_test

import (
	"fmt"
	"testing"

	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

func benchmarkLog[T mat.Float](b *testing.B, u, v matrix, beta float64) {
	from, target, dst := to[T](u), to[T](v), to[T](u)
	m, iterations := manifold(from, beta, nil), 0
	for b.Loop() {
		iterations = must(m.Log(dst, from, target)).Iterations
	}
	b.ReportMetric(float64(iterations), "steps")
}

func BenchmarkLog(b *testing.B) {
	for _, s := range [][2]int{{3, 2}, {12, 3}, {80, 20}, {100, 50}} {
		u, v := pairAt(mt.Rand(1), s[0], s[1], 0.32)
		for _, beta := range []float64{0.5, 1} {
			name := fmt.Sprintf("%dx%d/%g", s[0], s[1], beta)
			b.Run(name+"/float64", func(b *testing.B) { benchmarkLog[float64](b, u, v, beta) })
			b.Run(name+"/float32", func(b *testing.B) { benchmarkLog[float32](b, u, v, beta) })
		}
	}
}

func BenchmarkFarLog(b *testing.B) {
	rng := mt.Rand(1)
	benchmarkLog[float64](b, frame(rng, 100, 50), frame(rng, 100, 50), 1)
}

func BenchmarkTallLog(b *testing.B) {
	for _, n := range []int{10_000, 100_000, 1_000_000} {
		rng := mt.Rand(1)
		u := must(stiefel.Nearest(frame(rng, n, 10))) // a tall frame's plain sums would need a polish
		v := like(u)
		check(b, manifold(u, 1, nil).Exp(v, u, tangent(rng, u, 1.6)))
		b.Run(fmt.Sprint(n), func(b *testing.B) { benchmarkLog[float64](b, u, v, 1) })
	}
}
