package files_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

var deflater, _ = gzip.NewWriterLevel(nil, gzip.BestSpeed)

func gzipped(content string) string {
	var b strings.Builder
	deflater.Reset(&b)
	io.WriteString(deflater, content)
	deflater.Close()
	return b.String()
}

const (
	listShown  = "2 of 2×1 [0.6 0.8 1 0]"
	octaveText = "# name: U\n# type: matrix\n# rows: 2\n# columns: 1\n 0.6\n 0.8\n"
)

func TestGzipAroundEveryFormat(t *testing.T) {
	for _, extension := range formattest.Extensions {
		content := formattest.Written(t, formattest.List(), extension)
		formattest.WantReadings(t, gzipped(content), format.Options{}, listShown)
		formattest.WantReadings(t, gzipped(content)+string(make([]byte, 512)), format.Options{}, listShown)
		// Files that are joined by cat unpack to one.
		formattest.WantReadings(t, gzipped(content[:9])+gzipped(content[9:]), format.Options{}, listShown)
		formattest.WantError(t, gzipped(content), format.Options{Limit: 3}, "above the limit of 3 entries")
	}
	formattest.WantReadings(t, gzipped(octaveText), format.Options{Variable: "U"}, "2×1 [0.6 0.8]")
}

func TestRefusedGzip(t *testing.T) {
	sound := gzipped("0.6\n0.8\n")
	for content, want := range map[string]string{
		gzipped(""):                     "the file is empty",
		gzipped(sound):                  "compressed with gzip twice",
		gzipped("0.6,0\n0.8\n"):         "line 2",
		sound + "\x00\x00and more text": "a header within it is invalid",
		sound + "and more text":         "a header within it is invalid",
		sound[:10] + "\xff\xff":         "its compressed data is invalid",
		sound[:len(sound)-1] + "\x01":   "its checksum does not match",
		// The damage is the cause, although a bad number shows long before it.
		gzipped("0.5\nx\n"+strings.Repeat("0.5\n", 1<<15)) + sound[:12]: "cut off",
	} {
		formattest.WantError(t, content, format.Options{}, want)
	}
}

func TestEveryTruncationOfGzip(t *testing.T) {
	for _, extension := range []string{".csv", ".json", ".mtx", ".npy", ".mat"} {
		whole := gzipped(formattest.Written(t, formattest.List(), extension))
		for n := 2; n < len(whole); n++ {
			if _, err := files.Read(strings.NewReader(whole[:n]), format.Options{}); err == nil || !strings.Contains(err.Error(), "cut off") {
				t.Errorf("%s, %d of %d bytes: got %v", extension, n, len(whole), err)
			}
		}
	}
}

func TestDamageNeverChangesGzippedEntries(t *testing.T) {
	for _, extension := range []string{".csv", ".npy"} {
		whole := gzipped(formattest.Written(t, formattest.List(), extension))
		for at := range len(whole) {
			content := []byte(whole)
			content[at] ^= 1 << (at % 8)
			if readings, err := files.Read(bytes.NewReader(content), format.Options{}); err == nil && formattest.Show(readings) != listShown {
				t.Errorf("%s, byte %d: read %s", extension, at, formattest.Show(readings))
			}
		}
	}
}

func TestGzipThatShrankImplausibly(t *testing.T) {
	if testing.Short() {
		t.Skip("it unpacks megabytes")
	}
	a := format.NewArray(1, 400000, 1)
	a.Data[len(a.Data)-1] = 1
	content := gzipped(formattest.Written(t, a, ".npy"))
	if readings, err := files.Read(strings.NewReader(content), format.Options{}); err != nil || !slices.Equal(readings[0].Data, a.Data) {
		t.Errorf("a sound file gives %v", err)
	}
}

func TestGzipBombIsRefusedInLittleMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("it unpacks megabytes")
	}
	const limit = 1 << 21
	header := formattest.Written(t, format.Array{Count: 1, Rows: limit, Cols: 1}, ".npy")
	for _, c := range [][2]string{{header, "\x00"}, {"PK\x03\x04", "\x00"}, {"[", " "}} {
		start, filling := c[0], c[1]
		content := gzipped(start) + strings.Repeat(gzipped(strings.Repeat(filling, 1<<17)), 100)
		var err error
		used := allocated(func() { _, err = files.Read(strings.NewReader(content), format.Options{Limit: limit}) })
		if err == nil || !strings.Contains(err.Error(), "unpacks to more than the limit of 4194304 bytes") || used > 4<<20 {
			t.Errorf("%.6q: got %v after %d bytes", start, err, used)
		}
	}
}

func TestGzipOutput(t *testing.T) {
	for _, name := range []string{"a.csv.gz", "a.NPY.GZ", "a.mat.gz"} {
		path, want := filepath.Join(t.TempDir(), name), formattest.Written(t, formattest.List(), name[:5])
		f, err := files.FormatOf(path)
		if err == nil {
			err = files.Replace(path, func(w io.Writer) error { return files.Write(w, formattest.List(), f) })
		}
		if err != nil {
			t.Fatal(err)
		}
		content, _ := os.ReadFile(path)
		r, err := gzip.NewReader(bytes.NewReader(content))
		if err == nil {
			content, err = io.ReadAll(r)
		}
		if err != nil || string(content) != want {
			t.Errorf("%s: got %q, %v", name, content, err)
		}
	}
}

// FuzzGzip changes the packed bytes, and FuzzGzipped what is within them.
func FuzzGzip(f *testing.F) {
	formattest.Fuzz(f, "\x1f\x8b", slices.Values([]string{
		gzipped("0.6,0\n0.8,0\n"), gzipped("[[1],") + gzipped("[0]]"), gzipped(octaveText), gzipped(gzipped("1")),
	}))
}

func FuzzGzipped(f *testing.F) {
	for _, extension := range formattest.Extensions {
		var b bytes.Buffer
		written, _ := files.FormatOf(extension)
		files.Write(&b, formattest.List(), written)
		f.Add(b.String())
	}
	f.Fuzz(func(t *testing.T, content string) {
		want, wantErr := files.Read(strings.NewReader(content), format.Options{})
		got, err := files.Read(strings.NewReader(gzipped(content)), format.Options{})
		if !strings.HasPrefix(content, "\x1f\x8b") && (formattest.Show(got) != formattest.Show(want) || (err == nil) != (wantErr == nil)) {
			t.Errorf("got %s, %v, and unpacked %s, %v", formattest.Show(got), err, formattest.Show(want), wantErr)
		}
	})
}
