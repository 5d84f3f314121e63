// Package formattest has the checks that the tests of all formats share. They
// go through package files, so a file must also be recognized for what it is.
package formattest

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// Show writes readings as, say, "3×2 [1 2 3 4 5 6]", with " | " between them.
// A complex one is "1×1 complex [1 2]", and a sparse one "2×2 sparse [{1 0 5}]".
func Show(readings []format.Reading) string {
	var parts []string
	for _, r := range readings {
		text := fmt.Sprintf("%d×%d %v", r.Rows, r.Cols, r.Data)
		if s := r.Sparse; s != nil {
			text = fmt.Sprintf("%d×%d sparse %v", s.Rows, s.Cols, s.Entries)
		} else if r.Complex {
			text = fmt.Sprintf("%d×%d complex %v", r.Rows, r.Cols/2, r.Data)
		}
		if r.List {
			text = fmt.Sprintf("%d of %s", r.Count, text)
		}
		switch {
		case r.Err != nil:
			text = "error"
		case r.Strained:
			text += " strained"
		case r.Naive:
			text += " naive"
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, " | ")
}

// sources returns the content as a file and as a slow pipe.
func sources(content string) []io.Reader {
	return []io.Reader{strings.NewReader(content), iotest.OneByteReader(strings.NewReader(content))}
}

// WantReadings checks the readings of a file, as Show writes them.
func WantReadings(t *testing.T, content string, opts format.Options, want string) {
	t.Helper()
	for _, source := range sources(content) {
		if readings, err := files.Read(source, opts); err != nil || Show(readings) != want {
			t.Errorf("%q\ngot  %s, %v\nwant %s", content, Show(readings), err, want)
			return
		}
	}
}

// WantError checks that a file is refused with a message that contains want.
func WantError(t *testing.T, content string, opts format.Options, want string) {
	t.Helper()
	for _, source := range sources(content) {
		readings, err := files.Read(source, opts)
		if err == nil {
			err = readings[0].Err
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.200q\ngot  %s, %v\nwant the error %s", content, Show(readings), err, want)
			return
		}
	}
}

// Wide returns text in UTF-16 or UTF-32, whose units have the given size.
func Wide(text string, size int, order binary.AppendByteOrder) string {
	var b []byte
	for _, r := range text {
		if size == 4 {
			b = order.AppendUint32(b, uint32(r))
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			b = order.AppendUint16(b, unit)
		}
	}
	return string(b)
}

// Written returns a as the file that the extension names.
func Written(t *testing.T, a format.Array, extension string) string {
	t.Helper()
	var b strings.Builder
	f, err := files.FormatOf(extension)
	if err == nil {
		err = files.Write(&b, a, f)
	}
	if err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// WantWritten checks the bytes that are written for a.
func WantWritten(t *testing.T, a format.Array, extension, want string) {
	t.Helper()
	if got := Written(t, a, extension); got != want {
		t.Errorf("%s: got %q, want %q", extension, got, want)
	}
}

// List returns a small list of frames.
func List() format.Array {
	return format.Array{Count: 2, Rows: 2, Cols: 1, Data: []float64{0.6, 0.8, 1, 0}, List: true}
}

// Extensions has one for each way to write a file.
var Extensions = []string{".csv", ".tsv", ".txt", ".npy", ".npz", ".mat", ".json", ".mtx"}

// RoundTrip checks that a reads back as itself alone, in every format.
func RoundTrip(t *testing.T, a format.Array) {
	t.Helper()
	sameBits := func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) }
	for _, extension := range Extensions {
		content := Written(t, a, extension)
		got, err := files.Read(strings.NewReader(content), format.Options{})
		if err != nil || Show(got) != Show([]format.Reading{{Array: a}}) || !slices.EqualFunc(got[0].Data, a.Data, sameBits) {
			t.Fatalf("%s: wrote %+v as %q, and read %s, %v", extension, a, content, Show(got), err)
		}
	}
}

// Fuzz checks that any file that starts with the prefix gives an error or
// sound readings, the same from a pipe, and that those survive being written.
func Fuzz(f *testing.F, prefix string, seeds ...iter.Seq[string]) {
	for _, group := range seeds {
		for _, seed := range slices.Sorted(group) {
			f.Add([]byte(strings.TrimPrefix(seed, prefix)), byte(0))
		}
	}
	f.Fuzz(func(t *testing.T, rest []byte, flags byte) {
		content := append([]byte(prefix), rest...)
		opts := format.Options{
			Labels:   []format.Labels{"", format.NoLabels, format.Header, format.Index, format.Both}[flags%5],
			Decimal:  "\x00.,"[flags/5%3],
			Limit:    []int{1 << 16, 8}[flags/15%2], // a few coordinates can declare a huge complex array
			Variable: []string{"", "U"}[flags/30%2],
		}
		readings, err := files.Read(bytes.NewReader(content), opts)
		piped, pipeErr := files.Read(io.MultiReader(bytes.NewReader(content)), opts)
		if Show(piped) != Show(readings) || (err == nil) != (pipeErr == nil) || (err == nil) == (len(readings) == 0) {
			t.Fatalf("a file gives %s, %v, and a pipe %s, %v", Show(readings), err, Show(piped), pipeErr)
		}
		for _, r := range readings {
			if r.Err != nil {
				continue
			}
			if min(r.Count, r.Rows, r.Cols) < 1 || len(r.Data) != r.Count*r.Rows*r.Cols ||
				slices.ContainsFunc(r.Data, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
				t.Fatalf("unsound reading %+v", r)
			}
			RoundTrip(t, r.Array)
		}
	})
}
