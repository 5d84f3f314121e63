// Package calltest makes calls for the tests of the steps.
package calltest

import (
	"slices"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/capacity"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/console"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/memory"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
)

// New returns a call with the shared flags and the operands in line, and the text of its notes.
func New(t *testing.T, line, stdin string) (call.Call, *strings.Builder) {
	t.Helper()
	flags := slices.Concat(options.Geometry, options.Solving, []options.Flag{options.TimesColumn, options.SameLayout})
	o, err := options.Parse(strings.Fields("test "+line), []options.Syntax{{Name: "test", Flags: flags}})
	if err != nil {
		t.Fatal(err)
	}
	notes := new(strings.Builder)
	screen, stop := console.Open(notes, false, 0)
	t.Cleanup(stop)
	return call.Call{Options: o, Stdin: strings.NewReader(stdin), Console: screen, Memory: capacity.Meter{Command: "test", Room: memory.Room}}, notes
}
