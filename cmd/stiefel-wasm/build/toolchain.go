package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

const module = "github.com/orthoframe/orthoframe"

// A toolchain is the go command, run for WebAssembly in a folder.
type toolchain struct{ dir, tags string }

// compile returns the package in the toolchain's folder as a WASI library.
func (t toolchain) compile() ([]byte, error) {
	scratch, err := os.MkdirTemp("", "orthoframe")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	name := filepath.Join(scratch, "stiefel.wasm")
	if _, err := t.run("build", "-buildmode=c-shared", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", name, "."); err != nil {
		return nil, err
	}
	wasm, err := os.ReadFile(name)
	return joinSegments(wasm), err
}

// kernels says which kernels compile uses. For WebAssembly, the only ones in
// assembly are the vector ones.
func (t toolchain) kernels() (string, error) {
	count, err := t.run("list", "-f", "{{len .SFiles}}", module+"/internal/kernel")
	if count == "0" {
		return "portable, which need no SIMD. Go 1.27 or later, without -tags purego, gives faster ones", err
	}
	return "simd128. For a runtime without SIMD, build with -tags purego", err
}

// run returns what a subcommand prints.
func (t toolchain) run(command string, args ...string) (string, error) {
	words := []string{command}
	if t.tags != "" { // even an empty flag would override GOFLAGS
		words = append(words, "-tags", t.tags)
	}
	cmd := exec.Command("go", append(words, args...)...)
	cmd.Dir, cmd.Stderr = t.dir, os.Stderr
	cmd.Env = append(cmd.Environ(), "GOOS=wasip1", "GOARCH=wasm", "GOWORK=off")
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", command, err)
	}
	return strings.TrimSpace(string(out)), nil
}

// sourceDir finds cmd/stiefel-wasm beside this program's own source, be that in
// a checkout or in the module cache.
func sourceDir() (string, error) {
	_, file, _, _ := runtime.Caller(0)
	if filepath.IsAbs(file) {
		return filepath.Dir(filepath.Dir(file)), nil
	}
	// Under -trimpath only the current module can tell.
	dir, err := toolchain{}.run("list", "-f", "{{.Dir}}", module+"/cmd/stiefel-wasm")
	if err != nil {
		return "", errors.Join(errors.New("cannot find the source; run this in a checkout, or without -trimpath"), err)
	}
	return dir, nil
}
