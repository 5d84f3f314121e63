package main

import (
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/capacity"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/console"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/formattest"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/load"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/memory"
)

func one(rows, cols int, data ...float64) format.Array {
	return format.Array{Count: 1, Rows: rows, Cols: cols, Data: data}
}

func listOf(count, rows, cols int, data ...float64) format.Array {
	return format.Array{Count: count, Rows: rows, Cols: cols, Data: data, List: true}
}

var releasedExtensions = []string{".csv", ".tsv", ".txt", ".npy", ".json", ".mtx"}

// releasedArchives must keep opening, but their bytes may change.
var releasedArchives = []string{".mat", ".npz", ".csv.gz"}

// The content of the files in testdata/released.
var (
	releasedFrame = one(3, 2,
		0.6044128518428518, 0.7200156785850641,
		0.569651767207073, -0.6898007858615673,
		-0.5569398249766756, 0.07584390823562323)
	releasedList = listOf(2, 3, 2,
		0.5280399891418424, -0.5504340244400461,
		-0.18081755502580055, 0.6711644183067471,
		-0.8297462152137693, -0.4965487975392756,

		-0.9456501165445079, -0.13183846527501483,
		-0.16644669369785856, 0.9815427485379689,
		0.2793588288141432, 0.13853682494722463)
	releasedNumber = one(1, 1, 2.3498271555519996)

	// releasedArrays are there in every format.
	releasedArrays = map[string]format.Array{
		"frame":       releasedFrame,
		"list":        releasedList,
		"list_of_one": listOf(1, 3, 2, releasedFrame.Data...),
		"swap":        one(2, 2, 0, 1, 1, 0), // whose first row and column look like labels
		"number":      releasedNumber,
	}
	// releasedObjects were written with --json.
	releasedObjects = map[string]format.Array{
		"object_frame.json":    releasedFrame,
		"object_frames.json":   releasedList,
		"object_distance.json": releasedNumber,
		"object_distances.json": one(3, 3,
			0, 2.971769667329799, 2.624311167024113,
			2.971769667329799, 0, 2.3498271555519996,
			2.624311167024113, 2.3498271555519996, 0),
		"object_mean.json": one(3, 2,
			-0.5521209336529623, -0.5685453608335479,
			-0.405782562778701, 0.8222057649739789,
			-0.7283563594607592, -0.02708971609679163),
		"object_tangent.json": one(3, 2,
			-1.6046491632838589, 2.002181088145711,
			1.5667722392217813, 2.1241318927825663,
			-0.13889472189784913, 0.3115091855527541),
	}
)

func enterReleased(t *testing.T) {
	t.Chdir(filepath.Join(root, "cmd", "stiefel", "testdata", "released"))
}

// wantOpened checks that the command opens a file as want, and as nothing else.
func wantOpened(t *testing.T, name string, want format.Array) {
	t.Helper()
	screen, stop := console.Open(io.Discard, true, 0)
	defer stop()
	readings, err := load.Open(call.Call{Console: screen, Memory: capacity.Meter{Room: memory.Room}}, name, format.Options{})
	if err != nil || len(readings) != 1 || !reflect.DeepEqual(readings[0].Array, want) {
		t.Errorf("%s: got %s, %v; want %+v", name, formattest.Show(readings), err, want)
	}
}

func TestReleasedFilesOpenExactly(t *testing.T) {
	enterReleased(t)
	for name, want := range releasedArrays {
		for _, extension := range slices.Concat(releasedExtensions, releasedArchives) {
			wantOpened(t, name+extension, want)
		}
	}
	for name, want := range releasedObjects {
		wantOpened(t, name, want)
	}
}

func TestFilesAreWrittenAsReleased(t *testing.T) {
	enterReleased(t)
	for name, a := range releasedArrays {
		for _, extension := range releasedExtensions {
			want, err := os.ReadFile(name + extension)
			must(t, err)
			formattest.WantWritten(t, a, extension, string(want))
		}
	}
}

func TestReleasedTangentReachesItsFrame(t *testing.T) {
	enterReleased(t)
	for _, extension := range releasedExtensions {
		reached := output(t, "exp frame"+extension+" object_tangent.json")
		near(t, extension, reached.At(0), releasedObjects["object_mean.json"].At(0), 1e-12)
	}
}
