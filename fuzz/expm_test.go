package fuzz

import (
	"errors"
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/golden"
	"github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/internal/precise"
	"github.com/orthoframe/orthoframe/mat"
)

func FuzzExpm(f *testing.F) {
	f.Add(encodeSquare(3))
	f.Add(encodeSquare(1, 88.5))
	f.Add(encodeSquare(2, 1, math.NaN(), math.Inf(1), 0))
	f.Add(encodeSquare(2, 1, 1e10, 0, -1))
	f.Add(encodeSquare(2, 800, 1, 1, 0))
	f.Add(encodeSquare(2, 0, 1e17, -1e17, 0))
	f.Add(encodeSquare(2, -2000, 500, 700, -3000))
	f.Add(encodeSquare(2, 1e5, 1e5, -1e5, -1e5))
	f.Add(encodeSquare(3, -200, 100, 100, 100, -200, 100, 100, 100, -200))
	f.Add(encodeSquare(3, 1, 1e9, 1e18, 1e-9, 2, 1e9, 1e-18, 1e-9, -1))
	f.Add(encodeSquare(4, 0, 0, 0, 0, 1, 0, 0, 0, 0, 2, 0, 0, 0, 0, 3, 0))
	f.Add(encodeSquare(4, 3.4375, 0, 0, 3, 3, 3, 1060914.25, 3, -99088))
	f.Add(encodeSquare(3, -0.75, 0, 0, -6e-11, 1.125, -1.3e15, -6e32, 0, -4.125))
	f.Add(encodeSquare(2, 6.936828555288601e7, 2.906061286801274e7, -1.655835436256634e8, -6.936828869657598e7))
	f.Add(encodeSquare(3, 0, 1e-9, 0, -5e10, -1, 4.9e10, 20, 0, -20))
	f.Add(encodeSquare(2, -1e6, 2e6, 2e6, -5e6))
	f.Add(encodeSquare(2, 99e15, 100e15, -100e15, -101e15))
	f.Fuzz(func(t *testing.T, data []byte) {
		in := input(data)
		a := in.square(5)
		checkExpm(t, a, 0x1p-1022)
		checkExpm(t, mattest.Convert[mat.Dense[float32]](a), 0x1p-126)
	})
}

// checkExpm compares Expm with a series in math/big. Errors up to floor are underflow.
func checkExpm[T mat.Float](t *testing.T, a mat.Dense[T], floor float64) {
	got, err := mat.Expm(a)
	if !finite(a) {
		if !errors.Is(err, mat.ErrNonFinite) {
			t.Fatalf("Expm(%v) gave the error %v", a, err)
		}
		return
	}
	// Up to this norm nothing overflows, and the first digit is safe in float32.
	const modest = 80
	n, norm := a.Rows, mattest.Norm(a)
	if err != nil {
		if !errors.Is(err, mat.ErrRange) || norm <= modest {
			t.Fatalf("Expm(%v) gave the error %v", a, err)
		}
		return
	}
	want := golden.Dense[float64](precise.From(n, n, func(i, j int) float64 { return float64(a.At(i, j)) }).Exp().Round())
	if !finite(want) {
		t.Fatalf("Expm(%v) = %v, but it overflows", a, got)
	}
	// With μ the top eigenvalue of a's symmetric part, ‖exp(t·a)‖ ≤ e^(tμ), which
	// bounds the growth of rounding. That is sharp for a normal matrix and can be
	// loose for others, but an answer must always have its first digit.
	wide := mattest.Convert[mat.Dense[float64]](a)
	var sym mat.SymEigen[float64]
	tol := dense.Of(want).MaxAbs() / 4
	if sym.Factorize(mattest.Combine(0.5, wide, 0.5, wide.Transpose())) == nil {
		mu := sym.Values()[n-1] + 1e-14*norm
		tol = min(tol, 16*dense.Epsilon[T]()*(1+norm)*math.Exp(mu))
	}
	gap := dense.Of(mattest.Combine(1, mattest.Convert[mat.Dense[float64]](got), -1, want))
	if !(gap.MaxAbs() <= tol+floor) {
		t.Fatalf("Expm(%v) = %v, want %v", a, got, want)
	}
}
