package options

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

var (
	shares   = Declare("shares", "X,...", "", Numbers)
	syntaxes = []Syntax{
		{Name: "mix", Synopsis: "A B", Operands: 2, Flags: append([]Flag{shares.Flag}, Geometry...)},
		{Name: "show", Synopsis: "A"},
	}
)

func TestFlagsComeAnywhere(t *testing.T) {
	o, err := Parse(strings.Fields("--shares 1,2 mix a --beta=2 --shares -3 -o out -- --b"), syntaxes)
	if err != nil || o.Command != "mix" || o.Metric.Beta != 2 || o.Output != "out" || o.Given("metric") {
		t.Errorf("got %+v, %v", o, err)
	}
	if !slices.Equal(o.Operands, []string{"a", "--b"}) || !slices.Equal(shares.In(o).Values, []float64{1, 2, -3}) {
		t.Errorf("got %v and %v", o.Operands, shares.In(o))
	}
}

func TestWrongCallsAreUsageErrors(t *testing.T) {
	for line, want := range map[string]string{
		"show a --shares 1": "does not apply to show", "mix a": "mix takes A B", "mix - a --shares @-": "only once",
		"mix a b --share 1": "did you mean --shares?", "mix a b --beta 1 --metric subspace": "pass one",
	} {
		_, err := Parse(strings.Fields(line), syntaxes)
		if !errors.As(err, new(UsageError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", line, err)
		}
	}
}
