package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
)

func toStdout(path string) bool { return path == "" || path == "-" || path == "/dev/stdout" }

// Check finds the faults of -o that are known before the work is done.
func Check(c call.Call) error {
	if toStdout(c.Output) {
		return nil
	}
	f, err := files.FormatOf(c.Output)
	if err != nil {
		return options.Usagef("-o %s: %v", c.Output, err)
	}
	if c.JSON && f != nil && f != files.JSON {
		return options.Usagef("--json writes JSON, but -o %s names another format", c.Output)
	}
	if dir, _ := filepath.Split(c.Output); dir != "" {
		if _, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("cannot write %s: there is no folder %s", c.Output, dir)
		}
	}
	return checkVariables(c)
}
