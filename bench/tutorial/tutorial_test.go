package main

import (
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestPlotsTheTableOfTheTutorial(t *testing.T) {
	page, err := os.ReadFile("../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	table := regexp.MustCompile("(?m)^parameter,distance,nearest[^`]*").Find(page)
	path := filepath.Join(t.TempDir(), "errors.png")
	if err := run(strings.NewReader(string(table)), path); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if _, err := png.Decode(file); err != nil {
		t.Error(err)
	}
}

func TestRefusesOtherTables(t *testing.T) {
	for _, table := range []string{"", "a,b\n1,2\n", "a,b,c,d,e\n", "a,b,c,d,e\n1,2,x,4,5\n"} {
		if _, err := read(strings.NewReader(table)); err == nil {
			t.Errorf("%q is accepted", table)
		}
	}
}
