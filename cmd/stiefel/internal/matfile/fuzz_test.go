package matfile

import (
	"bytes"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
)

// fuzzRead checks that any file that starts with the prefix gives an error or
// sound readings, the same from a pipe, and that those survive being written.
func fuzzRead(f *testing.F, prefix string, isSeed func(string) bool) {
	seeds := slices.Collect(maps.Values(forms))
	for _, files := range []map[string]string{damaged, structured, damagedStructured} {
		seeds = slices.AppendSeq(seeds, maps.Keys(files))
	}
	for _, c := range doubtful {
		seeds = append(seeds, c.content)
	}
	slices.Sort(seeds)
	for _, seed := range seeds {
		if isSeed(seed) {
			f.Add([]byte(strings.TrimPrefix(seed, prefix)), byte(0))
		}
	}
	f.Fuzz(func(t *testing.T, rest []byte, flags byte) {
		content := append([]byte(prefix), rest...)
		opts := Options{
			Labels:  []Labels{"", NoLabels, Header, Index, Both}[flags%5],
			Decimal: "\x00.,"[flags/5%3],
			limit:   []int{0, 8}[flags/15%2],
		}
		readings, err := Read(bytes.NewReader(content), opts)
		piped, pipeErr := Read(io.MultiReader(bytes.NewReader(content)), opts)
		if show(piped) != show(readings) || (err == nil) != (pipeErr == nil) || (err == nil) == (len(readings) == 0) {
			t.Fatalf("a file gives %s, %v, and a pipe %s, %v", show(readings), err, show(piped), pipeErr)
		}
		for _, r := range readings {
			if r.Err != nil {
				continue
			}
			if min(r.Count, r.Rows, r.Cols) < 1 || len(r.Data) != r.Count*r.Rows*r.Cols ||
				slices.ContainsFunc(r.Data, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
				t.Fatalf("unsound reading %+v", r)
			}
			roundTrip(t, r.Array)
		}
	})
}

func isNPY(seed string) bool    { return strings.HasPrefix(seed, npyMagic) }
func isMarket(seed string) bool { return strings.HasPrefix(seed, banner) }

func FuzzText(f *testing.F) {
	fuzzRead(f, "", func(seed string) bool { return !isNPY(seed) && !isMarket(seed) && !jsonStart.MatchString(seed) })
}

func FuzzNPY(f *testing.F)    { fuzzRead(f, npyMagic, isNPY) }
func FuzzJSON(f *testing.F)   { fuzzRead(f, "", jsonStart.MatchString) }
func FuzzMarket(f *testing.F) { fuzzRead(f, banner, isMarket) }
