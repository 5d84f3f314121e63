package precise_test

import (
	"math/big"
	"testing"

	"github.com/orthoframe/orthoframe/internal/precise"
)

func TestExpGivesE(t *testing.T) {
	const want = "2.7182818284590452353602874713526624977572470936999595749669676277240766"
	if got := precise.Identity(2, 2).Exp()[1][1].Text('f', 70); got != want {
		t.Errorf("e = %s, want %s", got, want)
	}
}

func TestExpOfSkewIsOrthogonal(t *testing.T) {
	for _, scale := range []float64{1e-20, 1, 1e100} {
		r := precise.From(3, 3, func(i, j int) float64 { return scale * float64(i-j) }).Exp()
		defect := r.T().Mul(r).Add(precise.Identity(3, 3).Scale(precise.Number(-1))).Square()
		if defect.Cmp(big.NewFloat(1e-148)) > 0 {
			t.Errorf("scale %g: the squared defect is %.3g", scale, defect)
		}
	}
}
