// Command build writes the JavaScript module, its WebAssembly and the demo page
// into a folder. It needs nothing but Go.
//
//	go run ./cmd/stiefel-wasm/build [-serve localhost:8080] DIR
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// manifest tells node that the .js files are ES modules. Its name also marks a
// folder as an earlier build, which may be overwritten.
const (
	mark     = `"name": "orthoframe"`
	manifest = `{
  ` + mark + `,
  "license": "MIT AND BSD-3-Clause",
  "type": "module",
  "exports": {
    ".": "./stiefel.js",
    "./stiefel.wasm": "./stiefel.wasm"
  }
}
`
)

// Go's wasm_exec.js is a script that sets globals, among them a fake process
// that makes other libraries take a browser for node. Between these two halves
// it is a module, and sees only what web/runtime.js passes to it.
const (
	loaderHead = "export default function (globalThis, console, setTimeout) {\nlet fs;\n\n"
	loaderTail = "\nfs = globalThis.fs;\nreturn new globalThis.Go();\n}\n"
)

func main() {
	address := flag.String("serve", "", "then serve the demo at this `address`, such as localhost:8080")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: build [-serve address] DIR\n\nWrites the JavaScript module and its demo into DIR.")
		flag.PrintDefaults()
	}
	flag.Parse()
	if flag.NArg() != 1 {
		flag.Usage()
		os.Exit(2)
	}
	err := build(flag.Arg(0))
	if err == nil && *address != "" {
		err = serve(flag.Arg(0), *address)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "build:", err)
		os.Exit(1)
	}
}

func build(dir string) error {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	if err := claim(dir); err != nil {
		return err
	}
	source, err := sourceDir()
	if err != nil {
		return err
	}
	_, err = goTool(source, "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", filepath.Join(dir, "stiefel.wasm"), ".")
	if err != nil {
		return err
	}
	goroot, err := goTool(source, "env", "GOROOT")
	if err != nil {
		return err
	}
	loader := filepath.Join(goroot, "lib", "wasm", "wasm_exec.js")
	if err := copyFile(dir, loader, loaderHead, loaderTail); err != nil {
		return err
	}
	for _, name := range []string{
		"../../LICENSE", "types/stiefel.d.ts", "web/stiefel.js", "web/runtime.js",
		"web/index.html", "web/demo.js", "web/demo-scene.js", "web/demo-worker.js",
	} {
		if err := copyFile(dir, filepath.Join(source, name), "", ""); err != nil {
			return err
		}
	}
	return nil
}

// claim makes dir ready, unless that could overwrite files of somebody else's.
func claim(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	name := filepath.Join(dir, "package.json")
	if old, _ := os.ReadFile(name); len(entries) > 0 && !bytes.Contains(old, []byte(mark)) {
		return fmt.Errorf("%s holds other files; name a new folder, an empty one or an earlier build", dir)
	}
	return os.WriteFile(name, []byte(manifest), 0o666)
}

// sourceDir finds cmd/stiefel-wasm beside this program's own source, be that in
// a checkout or in the module cache.
func sourceDir() (string, error) {
	_, file, _, _ := runtime.Caller(0)
	if filepath.IsAbs(file) {
		return filepath.Dir(filepath.Dir(file)), nil
	}
	// Under -trimpath only the current module can tell.
	dir, err := goTool("", "list", "-f", "{{.Dir}}", "github.com/orthoframe/orthoframe/cmd/stiefel-wasm")
	if err != nil {
		return "", errors.Join(errors.New("cannot find the source; run this in a checkout, or without -trimpath"), err)
	}
	return dir, nil
}

// goTool runs the go command for js/wasm in dir, and returns what it prints.
func goTool(dir string, args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Stderr = dir, os.Stderr
	cmd.Env = append(cmd.Environ(), "GOOS=js", "GOARCH=wasm", "GOWORK=off")
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return strings.TrimSpace(string(out)), nil
}

// copyFile copies a file into dir, between head and tail.
func copyFile(dir, name, head, tail string) error {
	text, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, filepath.Base(name)), []byte(head+string(text)+tail), 0o666)
}

func serve(dir, address string) error {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return err
	}
	fmt.Printf("The demo is at http://%s/ until you press Ctrl-C.\n", listener.Addr())
	return http.Serve(listener, http.FileServer(http.Dir(dir)))
}
