package fuzz

import (
	"errors"
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

type matrix = mat.Dense[float64]

// beta returns a metric from 0.01 to 100.
func (in *input) beta() float64 {
	return [...]float64{0.5, 1, 0.01, 0.1, 0.3, 0.45, 0.6, 0.8, 0.99, 1.01, 1.5, 2, 5, 20, 100}[in.size(15)-1]
}

// frames returns a frame made of plane turns, and a dense rotation of its order.
func (in *input) frames() (turned, basis matrix) {
	columns, seed := in.byte(), in.byte()
	r := in.planeTurns(6)
	basis = mat.Identity[float64](r.Rows, r.Rows)
	if seed != 0 {
		basis = mt.Frame[matrix](mt.Rand(uint64(seed)), r.Rows, r.Rows)
	}
	return r.View(0, 0, r.Rows, 1+int(columns)%r.Rows), basis
}

// geodesicEnd is Exp by Padé approximants on the whole space.
func geodesicEnd(t *testing.T, u, delta matrix, beta float64) matrix {
	expm := func(scale float64, x matrix) matrix {
		e, err := mat.Expm(mt.Combine(scale, x, -scale, mt.Transpose(x)))
		if err != nil {
			t.Fatal(err)
		}
		return e
	}
	a := mt.Mul(mt.Transpose(u), delta)
	return mt.Mul(expm(1, mt.Mul(mt.Combine(1, delta, beta-1, mt.Mul(u, a)), mt.Transpose(u))), u, expm(0.5-beta, a))
}

func addFrameSeeds(f *testing.F) {
	for i, halfTurns := range []float64{0, 1e-9, 0.125, 0.5, 1 - 1e-7, 1} {
		turns := encodeSquare(5, 0, 0.0625, halfTurns, 0.125, 0.25, halfTurns, 0.0625, 0.1875, halfTurns/64)
		f.Add(append([]byte{byte(2 * i), byte(i + 2), byte(i % 2)}, turns...), encode(1, -2, 0.5, 3, 0, 1e-3, 7))
	}
	f.Add([]byte{1, 1, 0, 2}, encode(math.NaN()))
	f.Add([]byte{1, 1, 0, 2}, encode(0, 1e300, -1e300, 0, 1, math.MaxFloat64))
}

// FuzzLog demands an answer for every valid pair: no convergence is a failure.
func FuzzLog(f *testing.F) {
	addFrameSeeds(f)
	f.Fuzz(func(t *testing.T, data, noise []byte) {
		in, more := input(data), input(noise)
		beta := in.beta()
		turned, basis := in.frames()
		u, v := basis.View(0, 0, turned.Rows, turned.Cols), mt.Mul(basis, turned)
		// These calls can find different geodesics, and none may undercut another's bound.
		reports := []stiefel.Report{
			checkLog[float64](t, u, v, beta, 1, 1e-10), checkLog[float64](t, v, u, beta, 3, 1e-10), checkLog[float32](t, u, v, beta, 1, 1e-4),
		}
		for i, claim := range reports {
			for j, found := range reports {
				slack := []float64{1e-10, 1e-10, 1e-4}[max(i, j)] * max(1, beta)
				mt.AtMost(t, "another call's bound", claim.LowerBound, found.Distance+slack)
			}
		}

		anything := more.matrix(u.Rows, u.Cols)
		if _, err := stiefel.Log(u, anything, beta); err == nil && !(mt.Defect(anything) < 1e-4) {
			t.Errorf("a matrix with defect %g was taken as a frame", mt.Defect(anything))
		}
	})
}

func checkLog[T mat.Float](t *testing.T, u, v matrix, beta float64, starts int, limit float64) stiefel.Report {
	got := mt.Convert[mat.Dense[T]](u)
	m, err := stiefel.New[T](u.Rows, u.Cols, beta, &stiefel.Options{Starts: starts})
	if err != nil {
		t.Fatal(err)
	}
	report, err := m.Log(got, got, mt.Convert[mat.Dense[T]](v))
	if err != nil {
		t.Fatalf("St(%d,%d), beta %g, %T: %v", u.Rows, u.Cols, beta, got.Data, err)
	}
	delta := mt.Convert[matrix](got)
	mt.AtMost(t, "miss", mt.Distance(geodesicEnd(t, u, delta, beta), v), limit*max(1, beta/10))
	mt.AtMost(t, "the chord, as a lower bound", math.Sqrt(min(1, beta))*mt.Distance(u, v), report.LowerBound+limit*max(1, beta))
	return report
}

// FuzzExp reads a matrix, which is mostly to be refused, and then its tangent part.
func FuzzExp(f *testing.F) {
	addFrameSeeds(f)
	f.Fuzz(func(t *testing.T, data, entries []byte) {
		in, more := input(data), input(entries)
		beta := in.beta()
		turned, basis := in.frames()
		u := mt.Mul(basis, turned)
		z := more.matrix(u.Rows, u.Cols)
		along := mt.Mul(mt.Transpose(u), z)
		delta := mt.Combine(1, z, -0.5, mt.Mul(u, mt.Combine(1, along, 1, mt.Transpose(along))))
		for _, given := range []matrix{z, delta} {
			checkExp[float64](t, u, given, delta, beta)
			checkExp[float32](t, u, given, delta, beta)
		}
	})
}

func checkExp[T mat.Float](t *testing.T, u, given, delta matrix, beta float64) {
	rounded, epsilon := mt.Convert[mat.Dense[T]](given), dense.Epsilon[T]()
	got, err := stiefel.Exp(mt.Convert[mat.Dense[T]](u), rounded, beta)
	angle := 1 + mt.Norm(given)*max(1, 4*beta)
	switch {
	case errors.Is(err, mat.ErrNonFinite) && !finite(rounded):
	case errors.Is(err, mat.ErrRange) && !(angle*epsilon < 1e-3):
	case errors.Is(err, stiefel.ErrNotTangent) && mt.Norm(mt.Combine(1, mt.Mul(mt.Transpose(u), given), 1, mt.Mul(mt.Transpose(given), u))) > 1e-6*mt.Norm(given):
	case err != nil:
		t.Fatal(err)
	default:
		mt.AtMost(t, "defect", mt.Defect(got), 200*epsilon)
		if angle < 1e8 { // beyond that the reference loses its own digits
			mt.AtMost(t, "error", mt.Distance(mt.Convert[matrix](got), geodesicEnd(t, u, delta, beta)), 100*epsilon*angle)
		}
	}
}
