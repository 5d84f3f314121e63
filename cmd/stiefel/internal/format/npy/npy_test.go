package npy_test

import (
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
)

const magic = "\x93NUMPY"

func npy(version byte, descr, fortran, shape, data string) string {
	header := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': %s, }\n", descr, fortran, shape)
	length := binary.LittleEndian.AppendUint32(nil, uint32(len(header)))
	if version == 1 {
		length = length[:2]
	}
	return magic + string([]byte{version, 0}) + string(length) + header + data
}

func packed(order binary.ByteOrder, values any) string {
	b, _ := binary.Append(nil, order, values)
	return string(b)
}

var (
	little, big = binary.LittleEndian, binary.BigEndian
	six         = []float64{1, 2, 3, 4, 5, -6}
)

// sound maps files to their content.
var sound = map[string]string{
	npy(1, "'<f8'", "False", "(3, 2)", packed(little, six)):                  "3×2 [1 2 3 4 5 -6]",
	npy(2, "'>f8'", "True", "(3L, 2L)", packed(big, six)):                    "3×2 [1 4 2 5 3 -6]",
	npy(3, "'<f4'", "False", "(2,)", packed(little, []float32{0.5, -1})):     "2×1 [0.5 -1]",
	npy(1, "'>f4'", "False", "()", packed(big, float32(0.25))):               "1×1 [0.25]",
	npy(1, "'<i2'", "False", "(2,)", packed(little, []int16{-1, 300})):       "2×1 [-1 300]",
	npy(1, "'|u1'", "False", "(2,)", "\xff\x01"):                             "2×1 [255 1]",
	npy(1, "'<f8'", "False", "(2, 3, 1)", packed(little, six)):               "2 of 3×1 [1 2 3 4 5 -6]",
	npy(1, "'|i1'", "True", "(2, 2, 2)", "\x00\x04\x02\x06\x01\x05\x03\x07"): "2 of 2×2 [0 1 2 3 4 5 6 7]",
}

func TestSoundFiles(t *testing.T) {
	for content, want := range sound {
		formattest.WantReadings(t, content, format.Options{}, want)
	}
}

func TestSpellingsOfTypes(t *testing.T) {
	for data, spellings := range map[string][]string{
		packed(little, -2.0):        {"=f8", "f8", "|f8", "<d", "d", "float64", "double"},
		packed(big, -2.0):           {">d"},
		packed(little, float32(-2)): {"=f4", "f", "<f", "float32"},
		packed(little, int32(-2)):   {"i", "i4", "int32"},
		packed(big, int64(-2)):      {">q", ">i8"},
		"\xfe":                      {"b", "i1", "<i1"},
	} {
		for _, descr := range spellings {
			formattest.WantReadings(t, npy(1, "'"+descr+"'", "False", "(1,)", data), format.Options{}, "1×1 [-2]")
		}
	}
	for _, descr := range []string{"", "<", "<l", "<f2", "<<f8", "D"} {
		formattest.WantError(t, npy(1, "'"+descr+"'", "False", "(1,)", ""), format.Options{}, "save it as float64")
	}
}

var damaged = map[string]string{
	magic:                                "cut off within its .npy header",
	magic + "\x02\x00\xff\xff\xff\xff":   "claims a length",
	npy(4, "'<f8'", "False", "(1,)", ""): "version 4",

	npy(1, "'<f8'", "False", "(4, 2)", packed(little, six)):                  "promises 8 entries, and it holds 6",
	npy(1, "'<f8'", "False", "(2, 2)", packed(little, six)):                  "goes on after its array",
	npy(1, "'<f8'", "False", "(99999999999999999999, 2)", ""):                "above the limit of 268435456",
	npy(1, "'<f8'", "False", "(65536, 65536, 65536)", ""):                    "above the limit",
	npy(1, "'<f8'", "False", "(0, 2)", ""):                                   "the matrix is empty",
	npy(1, "'<f8'", "False", "(-1, 2)", ""):                                  "header is damaged",
	npy(1, "'<f8'", "0", "(1, 2)", ""):                                       "header is damaged",
	npy(1, "'<f8'", "False", "(1, 1, 1, 1)", ""):                             "4 axes",
	npy(1, "'<c32'", "False", "(1,)", ""):                                    `the type "<c32"`,
	npy(1, "[('x', '<f8')]", "False", "(1,)", ""):                            "records",
	npy(1, "'>f8'", "True", "(2, 1)", packed(big, []float64{1, math.NaN()})): "entry [1, 0] is NaN",
}

func TestDamagedFiles(t *testing.T) {
	for content, want := range damaged {
		formattest.WantError(t, content, format.Options{}, want)
	}
}

func TestWrittenForm(t *testing.T) {
	formattest.WantWritten(t, formattest.List(), ".npy", magic+"\x01\x00v\x00"+
		fmt.Sprintf("%-117s\n", "{'descr': '<f8', 'fortran_order': False, 'shape': (2, 2, 1), }")+packed(little, formattest.List().Data))
}

func FuzzNPY(f *testing.F) { formattest.Fuzz(f, magic, maps.Keys(sound), maps.Keys(damaged)) }
