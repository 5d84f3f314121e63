package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"

	"github.com/orthoframe/orthoframe/bench/internal/markdown"
	"github.com/orthoframe/orthoframe/bench/internal/pair"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// ratios times pairs of the library's own calls, all at β = 1.
func (b *bench) ratios() error {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	log := func(x pair.Pair, workers int) func() error {
		call, _ := logCall[float64](x, stiefel.Euclidean, &stiefel.Options{Workers: workers})
		return call
	}
	short := pair.Case{N: 1000, P: 10, Fraction: 0.25}.Draw(1)
	tall := func(n int) pair.Pair { return pair.Pair{U: repeat(short.U, n), V: repeat(short.V, n)} }
	near, large := pair.Case{N: 100, P: 50, Fraction: 0.32}.Draw(1), pair.Case{N: 1000, P: 200, Fraction: 0.25}.Draw(1)
	single, _ := logCall[float32](near, stiefel.Euclidean, nil)
	exp, at, err := geodesicCalls(near)
	if err != nil {
		return err
	}
	points, err := cluster(80, 20, 24)
	if err != nil {
		return err
	}

	markdown.Header(b.out, "First / second, at β = 1", "First", "Second", "Ratio")
	for _, row := range []struct {
		name          string
		cores         int
		first, second func() error
	}{
		{"Log on St(100,50) at 0.32: float64 / float32", 1, log(near, 1), single},
		{"Log on St(100,50): an independent pair / a pair at 0.32", 1, log(pair.Independent(100, 50, 1), 1), log(near, 1)},
		{"Log at 0.25: St(10000,10) / St(1000,10)", 1, log(tall(10000), 1), log(tall(1000), 1)},
		{"Log at 0.25: St(100000,10) / St(10000,10)", 1, log(tall(100000), 1), log(tall(10000), 1)},
		{"Log at 0.25: St(1000000,10) / St(100000,10)", 1, log(tall(1000000), 1), log(tall(100000), 1)},
		{"Log on St(100,50) at 0.32: rounded to float32 / exact", 1, log(rounded(near), 1), log(near, 1)},
		{"Log on St(10000,10) at 0.25: rounded to float32 / exact", 1, log(rounded(tall(10000)), 1), log(tall(10000), 1)},
		{"Log on St(1000,200) at 0.25: one worker / two", 2, log(large, 1), log(large, 2)},
		{"Distances of 24 frames on St(80,20): one worker / two", 2, distancesCall(points, stiefel.Euclidean, 1), distancesCall(points, stiefel.Euclidean, 2)},
		{"On St(100,50): Exp / Geodesic.At", 1, exp, at},
	} {
		runtime.GOMAXPROCS(row.cores)
		t, err := b.race.Run(row.first, row.second)
		if err != nil {
			return fmt.Errorf("%s: %w", row.name, err)
		}
		markdown.Row(b.out, row.name, markdown.Time(t[0]), markdown.Time(t[1]), ratio(t[0]/t[1]))
	}
	return nil
}

// rounded returns a pair as a file with seven digits would hold it.
func rounded(x pair.Pair) pair.Pair {
	x = pair.Pair{U: x.U.Clone(), V: x.V.Clone()}
	for i := range x.U.Data {
		x.U.Data[i], x.V.Data[i] = float64(float32(x.U.Data[i])), float64(float32(x.V.Data[i]))
	}
	return x
}

// repeat stacks scaled copies of a frame into one of n rows, which poses the same p × p problem.
func repeat(x pair.Matrix, n int) pair.Matrix {
	tall, scale := mat.New[float64](n, x.Cols), math.Sqrt(float64(x.Rows)/float64(n))
	for i := range tall.Data {
		tall.Data[i] = scale * x.Data[i%len(x.Data)]
	}
	return tall
}

// geodesicCalls returns two calls that reach the end of the pair's geodesic.
func geodesicCalls(x pair.Pair) (exp, at func() error, err error) {
	m, err := stiefel.New[float64](x.U.Rows, x.U.Cols, stiefel.Euclidean, nil)
	if err != nil {
		return nil, nil, err
	}
	var g stiefel.Geodesic[float64]
	delta, dst := x.U.Clone(), x.U.Clone()
	if _, err = m.Log(delta, x.U, x.V); err == nil {
		err = m.Geodesic(&g, x.U, delta)
	}
	return func() error { return m.Exp(dst, x.U, delta) }, func() error { return g.At(dst, 1) }, err
}

// cluster returns noisy copies of one frame, about 0.3 of the diameter apart.
func cluster(n, p, count int) (points []pair.Matrix, err error) {
	rng := rand.New(rand.NewPCG(1, 0))
	points = make([]pair.Matrix, count)
	for k := range points {
		noisy := pair.Gaussian(rng, n, p, 0.05)
		for i := range p {
			noisy.Row(i)[i]++
		}
		if points[k], err = stiefel.Nearest(noisy); err != nil {
			return nil, err
		}
	}
	return points, nil
}

func distancesCall(points []pair.Matrix, beta float64, workers int) func() error {
	dst := mat.New[float64](len(points), len(points))
	m, err := stiefel.New[float64](points[0].Rows, points[0].Cols, beta, &stiefel.Options{Workers: workers})
	return func() error {
		if err == nil {
			_, err = m.Distances(dst, points)
		}
		return err
	}
}
