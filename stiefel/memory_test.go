package stiefel_test

import (
	"runtime"
	"testing"

	mt "github.com/orthoframe/orthoframe/internal/mattest"
)

func TestScratchForNearPairs(t *testing.T) {
	for _, s := range [][2]int{{60, 30}, {4000, 5}} {
		rng, n, p := mt.Rand(80), s[0], s[1]
		u := frame(rng, n, p)
		v, dst := like(u), like(u)
		check(t, manifold(u, 1, nil).Exp(v, u, tangent(rng, u, 1)))
		rounded := func(x matrix) matrix { return to[float64](to[float32](x)) }
		for _, pair := range [][2]matrix{{u, v}, {rounded(u), rounded(v)}} {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			must(manifold(u, 1, nil).Log(dst, pair[0], pair[1]))
			runtime.ReadMemStats(&after)
			mt.AtMost(t, "elements", float64(after.TotalAlloc-before.TotalAlloc)/8, float64(3*n*p+150*p*p+8192))
		}
	}
}
