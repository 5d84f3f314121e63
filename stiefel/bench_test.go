package stiefel_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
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
	for _, s := range [][2]int{{18, 3}, {12, 6}, {1000, 10}, {80, 20}, {100, 50}} {
		for flips, name := range []string{"independent", "one sign", "two signs"} {
			rng, n, p := mt.Rand(1), s[0], s[1]
			var from, targets []matrix
			for range 8 {
				u, v := frame(rng, n, p), frame(rng, n, p)
				if flips > 0 {
					must(0, manifold(u, 0.5, nil).Exp(v, u, tangent(rng, u, 0.2*math.Sqrt(float64(p)))))
					block := dense.Of(v).View(0, 0, n, flips)
					block.Scale(-1, block)
				}
				from, targets = append(from, u), append(targets, v)
			}
			for _, beta := range []float64{0.3, 0.5, 0.75} {
				b.Run(fmt.Sprintf("%g/%dx%d/%s", beta, n, p, name), func(b *testing.B) {
					m, dst, steps := manifold(from[0], beta, nil), like(from[0]), 0
					for i := range b.N {
						steps += must(m.Log(dst, from[i%8], targets[i%8])).Iterations
					}
					b.ReportMetric(float64(steps)/float64(b.N), "steps")
				})
			}
		}
	}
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

func BenchmarkSubspaceLog(b *testing.B) {
	for _, s := range [][2]int{{1000, 10}, {100_000, 10}, {1000, 200}} {
		b.Run(fmt.Sprintf("%dx%d", s[0], s[1]), func(b *testing.B) {
			rng := mt.Rand(1)
			u := must(stiefel.Nearest(mt.Gaussian[matrix](rng, s[0], s[1])))
			m, v, dst := grassmann(u, nil), like(u), like(u)
			check(b, m.Exp(v, u, horizontal(rng, u, 0.4*math.Sqrt(float64(s[1])))))
			for v = mix(rng, v); b.Loop(); {
				must(m.Log(dst, u, v))
			}
		})
	}
}
