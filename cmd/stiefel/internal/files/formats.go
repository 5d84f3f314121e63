// Package files lists the command line's formats, and chooses among them: by
// content to read, and by extension to write. Input is streamed, and output
// replaces a file whole or not at all.
package files

import (
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/json"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/market"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/npy"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/octave"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/text"
)

// A file is read by the first format that matches it. The binary ones see its
// bytes. The textual ones come after, and see it decoded; the last matches any.
var (
	binary  = []format.Reader{npy.Format{}}
	textual = []format.Reader{market.Format{}, octave.Format{}, json.Format{}, CSV}
)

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
	{".json", JSON},
	{".mtx", market.Format{}},
}

// foreign lists the first bytes of formats that hold matrices but are not read.
var foreign = []struct{ magic, advice string }{
	{"PK\x03\x04", "a zip archive, such as .npz or .xlsx; save the matrix as .npy or CSV"},
	{"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"},
	{"\x1f\x8b", "compressed with gzip; unpack it first"},
	{"MATLAB 5.0 MAT", "a MAT-file; save the matrix with writematrix"},
	{"MATLAB 7.3 MAT", "a MAT-file; save the matrix with writematrix"},
	{"\x89HDF", "an HDF5 file; save the matrix as .npy or CSV"},
}
