// Package output writes a result, and refuses a destination where that would lose data.
package output

import (
	"cmp"
	"fmt"
	"io"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/advice"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/capacity"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/console"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/json"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/report"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/table"
)

// Write delivers the result, and then reports on it. Start is the input's first quaternion, if any.
func Write(c call.Call, r report.Result, start table.Quaternion) (err error) {
	if c.SameLayout {
		r.Array, err = fold(c, r, start)
		if err != nil {
			return err
		}
	}
	f, _ := files.FormatOf(c.Output) // Check has passed it
	write := func(w io.Writer) error {
		if console.IsTerminal(w) {
			c.Console.Rest()
		}
		if c.JSON {
			return json.WriteObject(c.Console.Writing(w), r.Fields)
		}
		return files.Write(c.Console.Writing(w), r.Array, cmp.Or(f, files.CSV))
	}
	name := c.Output
	if toStdout(name) {
		if _, regular := console.RegularSize(c.Stdout); !regular {
			c.Console.Rest() // a pipe may end on the same screen
		}
		name, err = "standard output", write(c.Stdout)
	} else {
		err = files.Replace(name, write)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", name, advice.WithoutPath(err))
	}
	c.Console.Report("%s", r.Summary)
	return nil
}

// fold returns the frames as a table in the layout of the input.
func fold(c call.Call, r report.Result, start table.Quaternion) (format.Array, error) {
	y, count := c.Layout, r.Array.Count
	y.ColumnMajor = y.ColumnMajor != (c.Transpose && y.N <= y.P)
	width := min(len(r.Times), 1) + y.Size()
	if err := cmp.Or(capacity.CheckSize(count, 1, width), c.Memory.Reserve(float64(count)*float64(width))); err != nil {
		return format.Array{}, err
	}
	return table.Fold(r.Array, r.Times, y, start)
}
