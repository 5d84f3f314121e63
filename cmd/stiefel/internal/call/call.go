// Package call defines what every step of a command is given.
package call

import (
	"io"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/capacity"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/console"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
)

// A Call is one run of the program: its options and its surroundings. It is passed by value.
type Call struct {
	options.Options
	Stdin   io.Reader
	Stdout  io.Writer
	Console *console.Console
	Memory  capacity.Meter
}
