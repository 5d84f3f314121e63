package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
)

// manifest is package.json, less its version. Its name also marks a folder as an
// earlier build, which may be overwritten.
const (
	mark     = `"name": "orthoframe"`
	manifest = `{
  ` + mark + `,
  "version": %q,
  "description": "The geometry of orthonormal frames and of subspaces, in WebAssembly",
  "license": "MIT AND BSD-3-Clause",
  "type": "module",
  "main": "./stiefel.js",
  "types": "./stiefel.d.ts",
  "exports": {
    ".": { "types": "./stiefel.d.ts", "default": "./stiefel.js" },
    "./stiefel.wasm": "./stiefel.wasm",
    "./package.json": "./package.json"
  },
  "files": ["%s"],
  "sideEffects": false,
  "engines": { "node": ">=20" }
}
`
)

// sizeMark is where the page is told the size of stiefel.wasm, as a server that
// compresses it does not say.
const sizeMark = "WASM_BYTES"

type file struct {
	name string
	data []byte
}

// gather returns the files of the folder. The manifest is first, so that a build
// that is cut short may be made again.
func gather(source string, wasm []byte) ([]file, error) {
	// Go's runtime is part of the WebAssembly, so its licence goes along.
	paths := []string{"../../LICENSE", "LICENSE-GO", "web/README.md"}
	web, err := fs.Glob(os.DirFS(source), "web/[a-z]*")
	if err != nil {
		return nil, err
	}
	files, packed := []file{{name: "package.json"}, {"stiefel.wasm", wasm}}, []string{"stiefel.wasm"}
	for _, path := range append(paths, web...) {
		data, err := os.ReadFile(filepath.Join(source, path))
		if err != nil {
			return nil, err
		}
		name := filepath.Base(path)
		if name == "index.html" {
			data = bytes.Replace(data, []byte(sizeMark), fmt.Append(nil, len(wasm)), 1)
		} else if !strings.HasPrefix(name, "demo") {
			packed = append(packed, name)
		}
		files = append(files, file{name, data})
	}
	files[0].data = fmt.Appendf(nil, manifest, version(), strings.Join(packed, `", "`))
	return files, nil
}

// version returns the Go module's version as npm writes it. A checkout has none.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version[1:]
	}
	return "0.0.0-devel"
}

// checkFolder refuses a folder in which a build could overwrite files of somebody else's.
func checkFolder(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if old, _ := os.ReadFile(filepath.Join(dir, "package.json")); len(entries) > 0 && !bytes.Contains(old, []byte(mark)) {
		return fmt.Errorf("%s holds other files; name a new folder, an empty one or an earlier build", dir)
	}
	return nil
}
