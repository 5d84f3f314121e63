package main

import (
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func TestChoicesRankAsTheManualSays(t *testing.T) {
	var table strings.Builder
	if err := run(&table, filepath.Join(t.TempDir(), "bases.png")); err != nil {
		t.Fatal(err)
	}
	errors := map[string]float64{}
	for line := range strings.Lines(table.String()) {
		name, value, _ := strings.Cut(strings.Trim(line, "| \n"), " | ")
		errors[name], _ = strconv.ParseFloat(value, 64)
	}
	ranks := []string{"frames aligned by signs", "piecewise", "subspaces", "Hermite"}
	for i, better := range ranks[1:] {
		if !(0 < errors[better] && errors[better] < errors[ranks[i]]/2) {
			t.Errorf("%s is not clearly better than %s:\n%s", better, ranks[i], &table)
		}
	}
}
