package files

import (
	"bufio"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// FormatOf returns the format that a file's extension names, or nil if it has none.
// It looks past .gz, which is a matter for [Replace].
func FormatOf(path string) (format.Format, error) {
	path, _ = cutGzip(path)
	extension := strings.ToLower(filepath.Ext(path))
	if extension == "" {
		return nil, nil
	}
	var known []string
	for _, w := range written {
		known = append(known, w.extension)
		if w.extension == extension {
			return w.format, nil
		}
	}
	if before, _, ok := strings.Cut(extension, ":"); ok && slices.Contains(known, before) {
		return nil, fmt.Errorf("a file is written whole, so it takes no :NAME; in .mat and .npz the variable is named %s", format.Written)
	}
	last := len(known) - 1
	return nil, fmt.Errorf("%s names no format that is written; use %s or %s", extension, strings.Join(known[:last], ", "), known[last])
}

// Write writes a, whose entries are finite, so that Read returns the same bits
// as its only reading.
func Write(out io.Writer, a format.Array, f format.Format) error {
	w := bufio.NewWriterSize(out, 1<<16)
	f.Write(w, a)
	return w.Flush()
}
