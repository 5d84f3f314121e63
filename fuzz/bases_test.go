package fuzz

import (
	"errors"
	"math"
	"slices"
	"testing"

	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// ok reports whether a call succeeded, and fails the test on an error of any kind but those allowed.
func ok(t *testing.T, err error, allowed ...error) bool {
	t.Helper()
	if err != nil && !slices.ContainsFunc(allowed, func(kind error) bool { return errors.Is(err, kind) }) {
		t.Fatal(err)
	}
	return err == nil
}

func failure(_ stiefel.Report, err error) error { return err }

// A scene is two frames on one manifold.
type scene struct {
	*stiefel.Manifold[float64]
	u, v  matrix
	spans bool
}

// scene reads frames or spans, in a metric near the usual ones.
func (in *input) scene(t *testing.T) scene {
	beta := [...]float64{0, 0.5, 0, 1, 0.3, 2}[in.size(6)-1]
	turned, basis := in.frames()
	s := scene{u: basis.View(0, 0, turned.Rows, turned.Cols), v: mt.Mul(basis, turned), spans: beta == 0}
	var err error
	if s.spans {
		s.Manifold, err = stiefel.NewGrassmann[float64](turned.Rows, turned.Cols, nil)
	} else {
		s.Manifold, err = stiefel.New[float64](turned.Rows, turned.Cols, beta, nil)
	}
	ok(t, err)
	return s
}

// gap is the distance of two frames, or of the projectors on their spans.
func (s scene) gap(x, y matrix) float64 {
	if s.spans {
		x, y = mt.Mul(x, mt.Transpose(x)), mt.Mul(y, mt.Transpose(y))
	}
	return mt.Distance(x, y)
}

// tangent reads a tangent at x of length at most 1.
func (s scene) tangent(t *testing.T, in *input, x matrix) matrix {
	w := mt.Build[matrix](x.Rows, x.Cols, func(_, _ int) float64 { return float64(int8(in.byte())) })
	ok(t, s.Project(w, x, mt.Scale(1/max(1, mt.Norm(w)), w)))
	return w
}

// FuzzDerivative takes the logarithm of spans too, and checks that the two derivatives are inverse.
func FuzzDerivative(f *testing.F) {
	addFrameSeeds(f)
	f.Fuzz(func(t *testing.T, data, noise []byte) {
		in, more := input(data), input(noise)
		s := in.scene(t)
		delta, end, change := s.u.Clone(), s.u.Clone(), s.u.Clone()
		ok(t, errors.Join(failure(s.Log(delta, s.u, s.v)), s.Exp(end, s.u, delta)))
		mt.AtMost(t, "miss", s.gap(end, s.v), 1e-10)
		w := s.tangent(t, &more, s.v)
		if ok(t, failure(s.LogDerivative(change, s.u, s.v, w)), mat.ErrSingular) {
			limit := 1e-9 * (1 + mt.Norm(change))
			ok(t, s.ExpDerivative(change, s.u, delta, change))
			mt.AtMost(t, "there and back", mt.Distance(change, mt.Mul(w, mt.Transpose(s.v), end)), limit)
		}
	})
}

// FuzzAlign checks that each kind of turn comes at least as near as the one before, and leaves a path.
func FuzzAlign(f *testing.F) {
	addFrameSeeds(f)
	f.Fuzz(func(t *testing.T, data, signs []byte) {
		in, more := input(data), input(signs)
		s := in.scene(t)
		x, got, turn, last := s.v.Clone(), s.v.Clone(), mat.Identity[float64](s.u.Cols, s.u.Cols), math.Inf(1)
		for j := range x.Cols {
			turn.Set(j, j, 1-2*float64(more.byte()%2))
		}
		x = mt.Mul(x, turn)
		for _, kind := range []stiefel.Alignment{stiefel.BySigns, stiefel.ByOrder, stiefel.ByRotation} {
			ok(t, s.Align(got, turn, x, s.u, kind))
			mt.AtMost(t, "x·turn", mt.Distance(got, mt.Mul(x, turn))+mt.Defect(turn), 1e-12)
			mt.AtMost(t, "distance", mt.Distance(got, s.u), min(last, mt.Distance(s.v, s.u))+1e-7)
			if last = mt.Distance(got, s.u); x.Rows == x.Cols {
				ok(t, failure(s.Log(got, s.u, got)))
			}
		}
	})
}

// FuzzTools reads any times and sites. What is fitted must pass through the frames, and be a frame between them.
func FuzzTools(f *testing.F) {
	addFrameSeeds(f)
	f.Add([]byte{0, 1, 3, 3}, encode(0, 1, 22, 23, 0.5, 1, 2, 3, 4, 5, 6, 7))
	f.Fuzz(func(t *testing.T, data, noise []byte) {
		in, more := input(data), input(noise)
		s := in.scene(t)
		times, share := more.matrix(4, 1), math.Abs(math.Sin(float64(more.byte())))
		points, got := []matrix{s.u, s.v, s.u.Clone(), s.u.Clone()}, s.u.Clone()
		ok(t, errors.Join(s.Exp(points[2], s.v, s.tangent(t, &more, s.v)), s.Exp(points[3], s.u, s.tangent(t, &more, s.u))))
		velocities := make([]matrix, len(points))
		for i, x := range points {
			velocities[i] = s.tangent(t, &more, x)
		}
		refusals := []error{stiefel.ErrParameter, mat.ErrNonFinite, mat.ErrRange, mat.ErrSingular, stiefel.ErrNoConvergence}
		check := func(name string, err error, at func(dst matrix, time float64) error) {
			if !ok(t, err, refusals...) {
				return
			}
			for i, x := range points {
				ok(t, at(got, times.Data[i]))
				mt.AtMost(t, name+" at a frame", s.gap(got, x), 1e-6)
			}
			if ok(t, at(got, times.Data[1]+share*(times.Data[2]-times.Data[1])), mat.ErrRange) {
				mt.AtMost(t, name+" between frames", mt.Defect(got), 1e-10)
			}
		}
		var curve stiefel.Curve[float64]
		var field stiefel.Field[float64]
		check("Smooth", failure(s.Interpolate(&curve, points, times.Data, stiefel.Smooth)), curve.At)
		check("Hermite", failure(s.Hermite(&curve, points, velocities, times.Data)), curve.At)
		check("Field", failure(s.Fit(&field, points, times)), func(dst matrix, x float64) error { return field.At(dst, []float64{x}) })
		if ok(t, failure(s.PCA(got, velocities[:1], nil, points)), stiefel.ErrParameter, stiefel.ErrNoConvergence) {
			length, err := s.Norm(got, velocities[0])
			ok(t, err)
			mt.AtMost(t, "the length of a principal direction", math.Abs(length-1), 1e-9)
		}
	})
}
