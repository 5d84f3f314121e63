package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

func TestTablesAreCurrent(t *testing.T) {
	for file, table := range tables {
		committed, err := os.ReadFile(filepath.Join("..", "..", "..", "testdata", "golden", file))
		if err != nil {
			t.Fatal(err)
		}
		// A checkout may have changed the line ends.
		if !bytes.Equal(bytes.ReplaceAll(committed, []byte("\r"), nil), table()) {
			t.Errorf("%s is not what the generator writes: run go generate ./internal/golden", file)
		}
	}
}
