package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"

	"github.com/orthoframe/orthoframe/bench/internal/markdown"
	"github.com/orthoframe/orthoframe/bench/internal/pair"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

func (b *bench) bases() error {
	if err := b.derivativeTable(); err != nil {
		return err
	}
	fmt.Fprintln(b.out)
	return b.growthTable(sample{2000, 5, 20})
}

// derivativeTable times each derivative beside its function. That of Log includes the logarithm.
func (b *bench) derivativeTable() error {
	markdown.Header(b.out, "β, on St(100,50) at 0.32", "Exp", "ExpDerivative", "Ratio", "Log", "LogDerivative", "Ratio")
	x, rng := pair.Case{N: 100, P: 50, Fraction: 0.32}.Draw(1), rand.New(rand.NewPCG(1, 0))
	delta, atU, atV, dst := x.U.Clone(), x.U.Clone(), x.U.Clone(), x.U.Clone()
	for _, beta := range []float64{0.3, stiefel.Canonical, stiefel.Euclidean} {
		m, err := stiefel.New[float64](x.U.Rows, x.U.Cols, beta, nil)
		if err != nil {
			return err
		}
		if err := errors.Join(failure(m.Log(delta, x.U, x.V)), m.RandomTangent(atU, x.U, rng), m.RandomTangent(atV, x.V, rng)); err != nil {
			return err
		}
		t, err := b.race.Run(
			func() error { return m.Exp(dst, x.U, delta) },
			func() error { return m.ExpDerivative(dst, x.U, delta, atU) },
			func() error { return failure(m.Log(dst, x.U, x.V)) },
			func() error { return failure(m.LogDerivative(dst, x.U, x.V, atV)) },
		)
		if err != nil {
			return err
		}
		markdown.Row(b.out, fmt.Sprint(beta),
			markdown.Time(t[0]), markdown.Time(t[1]), ratio(t[1]/t[0]), markdown.Time(t[2]), markdown.Time(t[3]), ratio(t[3]/t[2]))
	}
	return nil
}

// growthTable shows how a field and a PCA grow with ten times the rows, and with ten times the frames.
func (b *bench) growthTable(base sample) error {
	samples := []sample{base, {10 * base.n, base.p, base.count}, {base.n, base.p, 10 * base.count}}
	var calls []func() error
	var memory []float64
	for _, s := range samples {
		at, pca, err := toolCalls(s)
		if err != nil {
			return err
		}
		var before, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		if err := pca(); err != nil {
			return err
		}
		runtime.GC()
		runtime.ReadMemStats(&after)
		calls, memory = append(calls, at, pca), append(memory, float64(after.HeapAlloc)-float64(before.HeapAlloc))
	}
	t, err := b.race.Run(calls...)
	if err != nil {
		return err
	}
	markdown.Header(b.out, "Frames", "Field.At", "Growth", "PCA", "Growth", "Its memory", "Growth")
	for i, s := range samples {
		markdown.Row(b.out, fmt.Sprint(s.count, " on ", s), markdown.Time(t[2*i]), ratio(t[2*i]/t[0]),
			markdown.Time(t[2*i+1]), ratio(t[2*i+1]/t[1]), markdown.Number(memory[i]/1e6)+" MB", ratio(memory[i]/memory[0]))
	}
	return nil
}

// toolCalls returns a call of Field.At in two parameters, and one of PCA that has not yet run.
func toolCalls(s sample) (at, pca func() error, err error) {
	const directions = 3

	points, err := cluster(20, s.p, s.count)
	if err != nil {
		return nil, nil, err
	}
	for i, x := range points {
		points[i] = repeat(x, s.n)
	}
	m, err := stiefel.New[float64](s.n, s.p, stiefel.Canonical, nil)
	if err != nil {
		return nil, nil, err
	}
	var field stiefel.Field[float64]
	if _, err := m.Fit(&field, points, pair.Gaussian(rand.New(rand.NewPCG(1, 0)), s.count, 2, 1)); err != nil {
		return nil, nil, err
	}
	dst, site, results := mat.New[float64](s.n, s.p), []float64{0.1, 0.2}, pair.Frames(s.n, s.p, directions, 1)
	cold, err := stiefel.New[float64](s.n, s.p, stiefel.Canonical, nil)
	return func() error { return field.At(dst, site) }, func() error { return failure(cold.PCA(dst, results, nil, points)) }, err
}

func failure(_ stiefel.Report, err error) error { return err }
