package timing

import (
	"errors"
	"testing"
)

func TestRunInterleavesAndStopsAtAnError(t *testing.T) {
	order := ""
	call := func(name string, err error) func() error {
		return func() error { order += name; return err }
	}
	if _, err := (Race{Rounds: 3}).Run(call("a", nil), call("b", nil)); err != nil || order != "ababab" {
		t.Errorf("order %q, error %v", order, err)
	}
	order = ""
	broken := errors.New("broken")
	if _, err := (Race{Rounds: 3}).Run(call("a", broken), call("b", nil)); err != broken || order != "a" {
		t.Errorf("order %q, error %v", order, err)
	}
}
