package stiefel_test

import (
	"errors"
	"sync"
	"testing"

	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// These logarithms have a closed form, so only the steps of progress can stop the calls.
func TestCallsOnManyShowProgressAndCanStop(t *testing.T) {
	rng, times := mt.Rand(170), []float64{0, 1, 2, 3, 4}
	u, points := frame(rng, 3, 2), []matrix{}
	for range times {
		points = append(points, nudge(rng, u, 0.5))
	}
	type space = *stiefel.Manifold[float64]
	for name, c := range map[string]struct {
		total int
		call  func(m space) (stiefel.Report, error)
	}{
		"Distances": {10, func(m space) (stiefel.Report, error) { return m.Distances(mat.New[float64](5, 5), points) }},
		"Mean":      {5, func(m space) (stiefel.Report, error) { return m.Mean(like(u), points, nil) }},
		"PCA":       {5, func(m space) (stiefel.Report, error) { return m.PCA(like(u), []matrix{like(u)}, nil, points) }},
		"Fit": {5, func(m space) (stiefel.Report, error) {
			return m.Fit(new(stiefel.Field[float64]), points, column(times...))
		}},
		"Interpolate": {4, func(m space) (stiefel.Report, error) {
			return m.Interpolate(new(stiefel.Curve[float64]), points, times, stiefel.Smooth)
		}},
	} {
		var done []int
		var verdict error
		m := manifold(u, 0.5, &stiefel.Options{Workers: 2, Trace: func(s stiefel.Step) error {
			if done = append(done, s.Done); s.Total != c.total || s.Iteration != 0 {
				t.Errorf("%s: %+v", name, s)
			}
			return verdict
		}})
		must(c.call(m))
		if len(done) < c.total || done[0] != 1 || done[c.total-1] != c.total || done[len(done)-1] != c.total {
			t.Errorf("%s: the progress is %v", name, done)
		}
		done, verdict = nil, errors.New("stop")
		if _, err := c.call(m); !errors.Is(err, verdict) || len(done) != 1 {
			t.Errorf("%s: %v, after %d steps", name, err, len(done))
		}
	}
}

func TestSharedManifoldIsRightOrRefuses(t *testing.T) {
	rng := mt.Rand(171)
	u := frame(rng, 12, 4)
	v := nudge(rng, u, 1)
	var m *stiefel.Manifold[float64]
	m = manifold(u, 1, &stiefel.Options{Trace: func(stiefel.Step) error { return second(m.Distance(u, v)) }})
	if _, err := m.Distance(u, v); !errors.Is(err, stiefel.ErrBusy) {
		t.Errorf("a call within a call: %v", err)
	}

	m = manifold(u, 1, nil)
	var callers sync.WaitGroup
	for range 3 {
		target := nudge(rng, u, 1)
		want := must(stiefel.Distance(u, target, 1))
		callers.Add(1)
		go func() {
			defer callers.Done()
			for range cases(1000) {
				if got, err := m.Distance(u, target); !errors.Is(err, stiefel.ErrBusy) && (err != nil || got != want) {
					t.Errorf("got %v and %v, want %v", got, err, want)
					return
				}
			}
		}()
	}
	callers.Wait()
	must(m.Distance(u, v))
}

// Stopping at each step in turn reaches every phase of the factorisations.
func TestTraceStopsLongWorkWithoutIterations(t *testing.T) {
	rng, stop := mt.Rand(172), errors.New("stop")
	u, points := frame(rng, 50, 1), []matrix{}
	for range 36 {
		points = append(points, nudge(rng, u, 0.2))
	}
	long, w, left := tangent(rng, u, 300), tangent(rng, u, 1), 0
	m := manifold(u, 1, &stiefel.Options{Trace: func(stiefel.Step) error {
		if left--; left == 0 {
			return stop
		}
		return nil
	}})
	must(m.Mean(like(u), points, nil))
	chart := -left + len(points)
	for name, c := range map[string]struct {
		first int
		call  func(dst matrix) error
	}{
		"Transport": {0, func(dst matrix) error { return m.Transport(dst, u, long, w) }},
		"PCA":       {chart, func(dst matrix) error { return second(m.PCA(like(u), []matrix{dst}, nil, points)) }},
	} {
		left = 0
		want := like(u)
		check(t, c.call(want))
		steps := -left
		if steps < c.first+50 {
			t.Errorf("%s has only %d steps", name, steps-c.first)
		}
		for k := c.first + 1; k <= steps; k += 1 + steps/cases(steps) {
			dst := like(u)
			if left = k; !errors.Is(c.call(dst), stop) || left != 0 || mt.Norm(dst) != 0 {
				t.Fatalf("%s did not stop at step %d", name, k)
			}
		}
		got := like(u)
		check(t, c.call(got))
		near(t, name+" after a stop", got, want, 0)
	}
}
