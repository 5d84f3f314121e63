package matlab_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/files"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

var six = []float64{1, 2, 3, 4, 5, -6}

const sixShown = "3×2 [1 4 2 5 3 -6]"

// sound maps files to their content.
func (s style) sound() map[string]string {
	u, n := s.matrix("U", six, 3, 2), s.matrix("n", []uint8{5}, 1, 1)
	note := s.variable(s.start("note", char, 1, 3) + s.element(16, "abc"))
	others := note + s.matrix("none", []float64{}, 0, 0) + s.variable(s.start("c", cell, 1, 2)) +
		s.variable(s.start("table", opaque)) + s.matrix("", []uint8{1, 2, 3}, 1, 3)
	return map[string]string{
		s.file(u):            sixShown,
		s.file(n, others, u): sixShown,
		s.file(u, others, n): sixShown,
		s.file(note, n):      "1×1 [5]",

		s.file(s.matrix("a_longer_name", six, 1, 6)):                                        "1×6 [1 2 3 4 5 -6]",
		s.file(s.matrix("U", six, 3, 2, 1)):                                                 "1 of " + sixShown,
		s.file(s.matrix("U", []uint8{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, 3, 2, 2)):      "2 of 3×2 [1 4 2 5 3 6 7 10 8 11 9 12]",
		s.file(s.variable(s.start("U", 9|logical|global, 2, 1) + s.element(2, "\x01\x00"))): "2×1 [1 0]",
	}
}

func TestSoundFiles(t *testing.T) {
	for _, s := range styles {
		for content, want := range s.sound() {
			formattest.WantReadings(t, content, format.Options{}, want)
		}
	}
}

func TestEveryClassAndStorage(t *testing.T) {
	for class, c := range map[uint32]struct {
		entries any
		want    []float64
	}{
		double: {[]float64{0.1, -5e-324}, []float64{0.1, -5e-324}},
		single: {[]float32{0.5, -0x1p100}, []float64{0.5, -0x1p100}},
		8:      {[]int8{1, math.MinInt8}, []float64{1, math.MinInt8}},
		9:      {[]uint8{1, math.MaxUint8}, []float64{1, math.MaxUint8}},
		10:     {[]int16{1, math.MinInt16}, []float64{1, math.MinInt16}},
		11:     {[]uint16{1, math.MaxUint16}, []float64{1, math.MaxUint16}},
		12:     {[]int32{1, math.MinInt32}, []float64{1, math.MinInt32}},
		13:     {[]uint32{1, math.MaxUint32}, []float64{1, math.MaxUint32}},
		14:     {[]int64{1, math.MinInt64}, []float64{1, math.MinInt64}},
		15:     {[]uint64{1, 1 << 63}, []float64{1, 1 << 63}},
	} {
		for _, s := range styles {
			for _, class := range []uint32{class, double} {
				content := s.file(s.variable(s.start("U", class, 2, 1) + s.numbers(c.entries)))
				formattest.WantReadings(t, content, format.Options{}, fmt.Sprint("2×1 ", c.want))
			}
		}
	}
}

func TestVariablesByName(t *testing.T) {
	for _, s := range styles {
		content := s.file(s.matrix("U", six, 3, 2), s.matrix("V", six[:2], 2, 1), s.matrix("n", six[:1], 1, 1),
			s.variable(s.start("s", record, 1, 1)), s.matrix("bad", []float64{math.NaN()}, 1, 1))
		for name, want := range map[string]string{"U": sixShown, "V": "2×1 [1 2]", "n": "1×1 [1]"} {
			formattest.WantReadings(t, content, format.Options{Variable: name}, want)
		}
		for name, want := range map[string]string{
			"":  `holds 2 matrices: "U" (3 × 2), "V" (2 × 1); pick one as FILE:NAME`,
			"u": `no variable "u"; it holds "U" (3 × 2), "V" (2 × 1), "n" (1 × 1), "s" (a struct)`,
			"s": `variable "s" is a struct`,
		} {
			formattest.WantError(t, content, format.Options{Variable: name}, want)
		}
	}
}

func TestLongNamesAreListedWhole(t *testing.T) {
	name := strings.Repeat("U", 62)
	content := plain.file(plain.matrix(name+"1", six, 3, 2), plain.matrix(name+"2", six, 3, 2))
	formattest.WantError(t, content, format.Options{}, name+`2" (3 × 2)`)
}

// refused maps sound files that are not read to their errors.
func (s style) refused() map[string]string {
	of := func(flags uint32) string { return s.variable(s.start("U", flags, 3, 2) + s.numbers(six)) }
	n := s.matrix("n", six[:1], 1, 1)
	return map[string]string{
		s.file():                                 "holds no variables",
		s.file(of(double | imaginary)):           "damaged",
		s.file(of(sparse)):                       `variable "U" is a sparse matrix; save full(U)`,
		s.file(n, of(sparse)):                    "is a sparse matrix",
		s.file(of(cell)):                         "is a cell array; save one matrix, or cat(3, C{:})",
		s.file(of(record)):                       "is a struct; save its fields",
		s.file(n, of(record)):                    `holds no matrix, only "n" (1 × 1), "U" (a struct)`,
		s.file(of(cell), n):                      "holds no matrix",
		s.file(of(char)):                         "is text",
		s.file(of(object)):                       "is an object",
		s.file(of(function)):                     "is a function handle",
		s.file(s.variable(s.start("T", opaque))): `variable "T" is an object, such as a table`,

		s.file(s.matrix("U", six, 1, 1, 2, 3)):                          "4 axes",
		s.file(s.matrix("U", six[:0], 0, 3)):                            "the matrix is empty",
		s.file(s.matrix("U", []float64{1, math.NaN(), 3, 4}, 2, 2)):     `variable "U": entry (2, 1) is NaN`,
		s.file(s.matrix("U", []float64{1, 2, math.Inf(1), 4}, 2, 1, 2)): "entry (1, 1, 2) is +Inf",

		s.bytes([]uint32{0, 3, 2, 0, 2}) + "U\x00" + s.bytes(six):                                   "version 4; save it with -v7",
		s.bytes([]uint32{1000, 3, 2, 0, 2}) + "U\x00" + s.bytes(six):                                "version 4",
		fmt.Sprintf("%-124s%-388s\x89HDF", "MATLAB 7.0 MAT-file", s.bytes([]uint16{0x200, 0x4d49})): "version 7.3, which is HDF5; save it with -v7",
	}
}

// damaged maps files whose headers lie to their errors.
func (s style) damaged() map[string]string {
	of := func(parts ...string) string { return s.file(s.variable(strings.Join(parts, ""))) }
	start, flags, entries := s.start("U", double, 3, 2), s.numbers([]uint32{double, 0}), s.numbers(six)
	return map[string]string{
		s.file()[:124] + "\x00\x01XX":        "lacks the version and the byte order",
		s.file(entries):                      "what starts at byte 128 is not a variable",
		s.file(s.tag(14, math.MaxInt32)):     "cut off: variable 1 promises 2147483647 bytes, and it holds 0",
		s.file(s.tag(15, 8), "no zlib!"):     "a header within it is invalid",
		of():                                 "ends within its own header",
		of(start):                            "ends within its own header",
		of(s.numbers([]uint32{double})):      "lacks its flags",
		of(s.tag(6, 1<<30)):                  "too many bytes for its flags",
		of(flags, s.tag(5, 1<<30)):           "too many bytes for its sizes",
		of(flags, s.tag(5, 0)):               "lacks its sizes",
		of(start[:32], s.tag(1, 1<<30)):      "too many bytes for its name",
		of(start[:32], s.tag(5<<16|1, 0)):    "a short element is longer than 4 bytes",
		of(s.start("U", 99, 3, 2), entries):  "has an unknown class",
		of(start, s.element(8, "12345678")):  "the entries have the unknown type 8",
		of(start, entries[:40]):              "32 bytes left for entries that take 48",
		of(start, entries, entries):          "104 bytes left for entries that take 48",
		s.file(s.matrix("U", six, 3, -2)):    "a negative size",
		s.file(s.matrix("U", six, 2, 2)):     "the sizes promise 32 bytes of entries, and there are 48",
		s.file(s.matrix("U", six, 1e4, 1e4)): "the sizes promise 800000000 bytes",

		s.file(s.matrix("U", six, 1<<16, 1<<16, 1<<16)): "above the limit of 268435456 entries",
	}
}

// The budget shows that the error comes before any memory is taken on a header's word.
func TestRefusedFiles(t *testing.T) {
	for _, s := range []style{plain, styles[len(styles)-1]} {
		for _, group := range []map[string]string{s.refused(), s.damaged()} {
			for content, want := range group {
				formattest.WantError(t, content, format.Options{Budget: format.NewBudget(1 << 20)}, want)
			}
		}
	}
}

func TestCompressedDataThatLies(t *testing.T) {
	s := packed
	claiming := func(rows int32, entries string) string {
		start := s.start("U", double, rows, 1) + s.tag(9, 8*int(rows))
		return s.file(s.pack(s.tag(14, len(start)+8*int(rows)) + start + entries))
	}
	for content, want := range map[string]string{
		s.file(s.pack(s.numbers(six))):           "its compressed data is not a variable",
		claiming(7, s.bytes(six)):                "promises 7 entries, and it holds 6",
		claiming(5, s.bytes(six)):                "unpacks to more than its header promises",
		claiming(1, string(make([]byte, 1<<18))): "unpacks to more than its header promises",
		claiming(1e8, s.bytes(six)):              "compressed bytes cannot hold",
	} {
		formattest.WantError(t, content, format.Options{Budget: format.NewBudget(1 << 20)}, want)
	}
}

func TestEveryTruncation(t *testing.T) {
	for _, s := range []style{plain, packed} {
		first := s.file(s.matrix("U", six, 3, 2))
		whole := first + s.matrix("n", six[:1], 1, 1)
		for n := len("MATLAB 5.0 MAT-file"); n < len(whole); n++ {
			switch n {
			case len(s.file()):
				formattest.WantError(t, whole[:n], format.Options{}, "holds no variables")
			case len(first): // nothing tells how many variables there were
				formattest.WantReadings(t, whole[:n], format.Options{}, sixShown)
			default:
				formattest.WantError(t, whole[:n], format.Options{}, "cut off")
			}
		}
	}
}

// Only compressed data has a checksum.
func TestDamageNeverChangesCompressedEntries(t *testing.T) {
	whole := packed.file(packed.matrix("U", six, 3, 2))
	for at := 124; at < len(whole); at++ {
		for _, mask := range []byte{0x01, 0x10, 0xff} {
			content := []byte(whole)
			content[at] ^= mask
			readings, err := files.Read(strings.NewReader(string(content)), format.Options{})
			if err == nil && formattest.Show(readings) != sixShown {
				t.Errorf("byte %d, mask %#x: read %s", at, mask, formattest.Show(readings))
			}
		}
	}
	formattest.WantError(t, whole[:len(whole)-4]+"\x00\x00\x00\x00", format.Options{}, "its checksum does not match")
}

func TestManyVariables(t *testing.T) {
	n := plain.matrix("n", six[:1], 1, 1)
	formattest.WantError(t, plain.file(strings.Repeat(n, 3000)), format.Options{Budget: format.NewBudget(1 << 20)}, "not enough memory")
	if testing.Short() {
		return
	}
	_, err := files.Read(strings.NewReader(plain.file(strings.Repeat(n, format.MaxVariables+1))), format.Options{})
	if err != format.ErrManyVariables {
		t.Errorf("got %v", err)
	}
}

func TestWrittenForm(t *testing.T) {
	header := fmt.Sprintf("%-116s\x00\x00\x00\x00\x00\x00\x00\x00\x00\x01IM", "MATLAB 5.0 MAT-file, written by stiefel")
	a := format.Array{Count: 1, Rows: 3, Cols: 2, Data: []float64{1, 4, 2, 5, 3, -6}}
	formattest.WantWritten(t, a, ".mat", header+plain.matrix("result", six, 3, 2))
	formattest.WantWritten(t, formattest.List(), ".mat", header+plain.matrix("result", formattest.List().Data, 2, 1, 2))
}

func FuzzMAT(f *testing.F) {
	var seeds []string
	for _, group := range []map[string]string{plain.sound(), plain.refused(), plain.damaged(), styles[len(styles)-1].sound()} {
		seeds = slices.AppendSeq(seeds, maps.Keys(group))
	}
	formattest.Fuzz(f, plain.file()[:124], slices.Values(seeds))
}
