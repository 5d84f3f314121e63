// Package files lists the command line's formats, and chooses among them: by
// content to read, and by extension to write. Gzip may surround any of them.
// Output replaces a file whole or not at all.
package files

import (
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/json"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/market"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/matlab"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/npy"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/octave"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/text"
)

// A file is read by the first format that matches it. The binary ones see its
// bytes. The textual ones come after, and see it decoded; the last matches any.
var (
	binary  = []format.Reader{npy.Format{}, npy.Archive{}, matlab.Format{}}
	textual = []format.Reader{market.Format{}, octave.Format{}, json.Format{}, CSV}
)

// named lists the formats whose files hold variables.
var named = []format.Reader{npy.Archive{}, matlab.Format{}, octave.Format{}}

// The formats that a call can choose without naming a file.
var (
	CSV  format.Format = text.Format{Separator: ","}
	JSON format.Format = json.Format{}
)

// written lists the format that each extension names.
var written = []struct {
	extension string
	format    format.Format
}{
	{".csv", CSV},
	{".tsv", text.Format{Separator: "\t"}},
	{".txt", text.Format{Separator: " "}},
	{".dat", text.Format{Separator: " "}},
	{".npy", npy.Format{}},
	{".npz", npy.Archive{}},
	{".mat", matlab.Format{}},
	{".json", JSON},
	{".mtx", market.Format{}},
}

const hdf5Magic, octaveMagic = "\x89HDF", "Octave-1-"

// foreign lists the first bytes of formats that hold matrices but are not read.
var foreign = []struct{ magic, advice string }{
	{"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"},
	{hdf5Magic, "an HDF5 file; save the matrix as .npy or CSV"},
	{octaveMagic, "in Octave's binary format; save it with -v7 or -text"},
	{"\x1f\x8b", "compressed with gzip twice; unpack it first"},
	{"BZh91AY", "compressed with bzip2; unpack it first"},
	{"\xfd7zXZ\x00", "compressed with xz; unpack it first"},
	{"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"},
}
