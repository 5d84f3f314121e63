package npy_test

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"hash/crc32"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

var deflater, _ = flate.NewWriter(nil, flate.BestSpeed)

// A packing is the method of an archive, and a change to what it declares of each member.
type packing struct {
	method uint16
	lie    func(*zip.FileHeader)
}

var stored, deflated = packing{method: zip.Store}, packing{method: zip.Deflate}

// npz returns an archive of names and contents, which take turns.
func (p packing) npz(members ...string) string {
	var b strings.Builder
	archive := zip.NewWriter(&b)
	for m := range slices.Chunk(members, 2) {
		data := []byte(m[1])
		h := &zip.FileHeader{Name: m[0], Method: p.method, CRC32: crc32.ChecksumIEEE(data), UncompressedSize64: uint64(len(data))}
		if p.method == zip.Deflate {
			var out bytes.Buffer
			deflater.Reset(&out)
			deflater.Write(data)
			deflater.Close()
			data = out.Bytes()
		}
		if h.CompressedSize64 = uint64(len(data)); p.lie != nil {
			p.lie(h)
		}
		w, _ := archive.CreateRaw(h)
		w.Write(data)
	}
	archive.Close()
	return b.String()
}

var (
	matrix  = npy(1, "'<f8'", "False", "(3, 2)", packed(little, six))
	vector  = npy(1, "'|u1'", "False", "(2,)", "\x01\x00")
	number  = npy(1, "'|u1'", "False", "()", "\x05")
	word    = npy(1, "'|S3'", "False", "()", "csr")
	pickled = npy(1, "'|O'", "False", "()", "\x80")
)

const matrixShown = "3×2 [1 2 3 4 5 -6]"

func (p packing) sound() map[string]string {
	all := map[string]string{
		p.npz("n.npy", number, "U.npy", matrix, "note.npy", word, "meta.npy", pickled): matrixShown,
		p.npz("README", "text", "run/U.npy", matrix, "__MACOSX/run/._U.npy", "fork"):   matrixShown,
		p.npz("note.npy", word, "n.npy", number):                                       "1×1 [5]",
	}
	for content, want := range sound {
		all[p.npz("U.npy", content)] = want
	}
	return all
}

func TestSoundArchives(t *testing.T) {
	for _, p := range []packing{stored, deflated} {
		for content, want := range p.sound() {
			formattest.WantReadings(t, content, format.Options{}, want)
		}
	}
}

func TestMembersByName(t *testing.T) {
	for _, p := range []packing{stored, deflated} {
		content := p.npz("U.npy", matrix, "t:0.npy", vector, "n.npy", number, "meta.npy", pickled)
		for name, want := range map[string]string{"U": matrixShown, "t:0": "2×1 [1 0]", "n": "1×1 [5]"} {
			formattest.WantReadings(t, content, format.Options{Variable: name}, want)
		}
		for name, want := range map[string]string{
			"":     `holds 2 matrices: "U" (3 × 2), "t:0" (2); pick one as FILE:NAME`,
			"V":    `no variable "V"; it holds "U" (3 × 2), "t:0" (2), "n" (a number), "meta"`,
			"meta": `variable "meta" is of the type "|O"; save it as float64`,
		} {
			formattest.WantError(t, content, format.Options{Variable: name}, want)
		}
	}
}

func (p packing) refused() map[string]string {
	of := func(descr, shape, data string) string { return p.npz("U.npy", npy(1, descr, "False", shape, data)) }
	lying := func(content string, lie func(*zip.FileHeader)) string {
		return packing{p.method, lie}.npz("U.npy", content)
	}
	return map[string]string{
		p.npz():                                  "no .npy file in it",
		p.npz("xl/workbook.xml", "<x/>"):         "such as .xlsx",
		p.npz("U.npy", "plain text"):             `variable "U": the .npy header is damaged`,
		p.npz("U.npy", matrix[:20]):              "cut off within its .npy header",
		p.npz("U.npy", matrix+"x"):               "goes on after its array",
		p.npz("n.npy", number, "d.npy", pickled): "holds no matrix",

		p.npz("format.npy", word, "shape.npy", vector, "data.npy", vector):           "a sparse matrix from SciPy",
		p.npz("n.npy", number, "U.npy", npy(1, "'<c32'", "False", "(2,)", "")):       `variable "U" is of the type "<c32"; save it as complex128`,
		p.npz("n.npy", number, "U.npy", npy(1, "'complex256'", "False", "(2,)", "")): `variable "U" is of the type "complex256"`,

		of("[('x', '<f8')]", "(2,)", ""):                              "an array of records",
		of("'<f8'", "(0, 2)", ""):                                     "the matrix is empty",
		of("'<f8'", "(10000, 10000)", packed(little, six)):            "promises 100000000 entries, and it holds 6",
		of("'<f8'", "(65536, 65536)", ""):                             "above the limit of 268435456 entries",
		of("'<f8'", "(2,)", packed(little, []float64{1, math.NaN()})): `variable "U": entry [1, 0] is NaN`,

		lying(matrix, func(h *zip.FileHeader) { h.CRC32++ }):                                 "its checksum does not match",
		lying(matrix, func(h *zip.FileHeader) { h.Flags |= 1 }):                              "encrypted",
		lying(matrix, func(h *zip.FileHeader) { h.Method = 12 }):                             "another method than deflate",
		lying(matrix, func(h *zip.FileHeader) { h.CompressedSize64 += 1e6 }):                 "not what the archive declares",
		lying(matrix+"x", func(h *zip.FileHeader) { h.UncompressedSize64-- }):                "damaged",
		lying(matrix[:len(matrix)-8], func(h *zip.FileHeader) { h.UncompressedSize64 += 8 }): "damaged",

		lying(npy(1, "'<f8'", "False", "(100000000,)", "12345678"), func(h *zip.FileHeader) { h.UncompressedSize64 += 8e8 - 8 }): "damaged",
	}
}

// The budget shows that the error comes before any memory is taken on a header's word.
func TestRefusedArchives(t *testing.T) {
	for _, p := range []packing{stored, deflated} {
		for content, want := range p.refused() {
			formattest.WantError(t, content, format.Options{Budget: format.NewBudget(1 << 20)}, want)
		}
	}
}

func TestEveryTruncationOfAnArchive(t *testing.T) {
	whole := deflated.npz("U.npy", matrix)
	for n := len("PK\x03\x04"); n < len(whole); n++ {
		formattest.WantError(t, whole[:n], format.Options{}, "cut off")
	}
}

func TestDamageNeverChangesAMember(t *testing.T) {
	for _, p := range []packing{stored, deflated} {
		whole := p.npz("U.npy", matrix)
		for at := range len(whole) {
			content := []byte(whole)
			content[at] ^= 1 << (at % 8)
			readings, err := files.Read(bytes.NewReader(content), format.Options{})
			if err == nil && formattest.Show(readings) != matrixShown {
				t.Errorf("method %d, byte %d: read %s", p.method, at, formattest.Show(readings))
			}
		}
	}
}

func TestManyMembers(t *testing.T) {
	many := func(n int) string { return stored.npz(slices.Repeat([]string{"n.npy", ""}, n)...) }
	formattest.WantError(t, many(3000), format.Options{Budget: format.NewBudget(1 << 20)}, "not enough memory")
	if testing.Short() {
		return
	}
	if _, err := files.Read(strings.NewReader(many(format.MaxVariables+1)), format.Options{}); err != format.ErrManyVariables {
		t.Errorf("got %v", err)
	}
}

func TestWrittenArchive(t *testing.T) {
	content := formattest.Written(t, formattest.List(), ".npz")
	archive, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	if err != nil || len(archive.File) != 1 {
		t.Fatalf("got %+v, %v", archive, err)
	}
	member := archive.File[0]
	offset, _ := member.DataOffset()
	if member.Name != "result.npy" || content[offset:][:member.CompressedSize64] != formattest.Written(t, formattest.List(), ".npy") {
		t.Errorf("got %q", content)
	}
}

func FuzzNPZ(f *testing.F) {
	formattest.Fuzz(f, "PK", maps.Keys(stored.sound()), maps.Keys(deflated.sound()), maps.Keys(stored.refused()))
}
