package lex

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func agreesWithStrconv(t *testing.T, text string) {
	x, _, ok := shortNumber(text)
	if want, err := strconv.ParseFloat(text, 64); ok && (err != nil || math.Float64bits(x) != math.Float64bits(want)) {
		t.Fatalf("%q is read as %v, and should be %v, %v", text, x, want, err)
	}
}

func TestShortNumbersAreCorrectlyRounded(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		x := random.NormFloat64() * math.Pow10(random.IntN(20)-4)
		agreesWithStrconv(t, strconv.FormatFloat(x, 'f', random.IntN(17), 64))
	}
	if x, whole, ok := shortNumber("-1305031098.6659"); x != -1305031098.6659 || whole || !ok {
		t.Errorf("got %v, %v, %v", x, whole, ok)
	}
}

func FuzzShortNumber(f *testing.F) {
	for _, seed := range []string{"", "-", ".", "-.", "-0", "5.", ".5", "1.2.3", "--1", "9999999999999999", "0.00000000000001"} {
		f.Add(seed)
	}
	f.Fuzz(agreesWithStrconv)
}
