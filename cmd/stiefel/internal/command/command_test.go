package command

import (
	"slices"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
)

// The parser finds a flag before it knows the command, so one name must have one meaning.
func TestFlagsOfOneNameAgree(t *testing.T) {
	placeholders := map[string]string{}
	for _, cmd := range commands {
		taken := map[string]bool{}
		for _, f := range slices.Concat(cmd.Flags, options.General) {
			if other, seen := placeholders[f.Name]; taken[f.Name] || seen && other != f.Placeholder {
				t.Errorf("%s repeats or redefines --%s", cmd.Name, f.Name)
			}
			placeholders[f.Name], taken[f.Name] = f.Placeholder, true
		}
		for _, r := range cmd.Rivals {
			if !taken[r.One] || !taken[r.Other] {
				t.Errorf("%s lacks a flag of %v", cmd.Name, r)
			}
		}
	}
}
