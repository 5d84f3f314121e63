// Command build writes the JavaScript module, its WebAssembly and the demo page
// into a folder, which is also an npm package. It needs nothing but Go.
//
//	go run ./cmd/stiefel-wasm/build [-tags purego] [-serve localhost:8080] DIR
package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
)

func main() {
	tags := flag.String("tags", "", "Go's build `tags`: purego gives the portable kernels, for a runtime without SIMD")
	address := flag.String("serve", "", "then serve the demo at this `address`, such as localhost:8080")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: build [-tags purego] [-serve address] DIR\n\nWrites the JavaScript module and its demo into DIR.")
		flag.PrintDefaults()
	}
	flag.Parse()
	if flag.NArg() != 1 {
		flag.Usage()
		os.Exit(2)
	}
	err := build(flag.Arg(0), *tags)
	if err == nil && *address != "" {
		err = serve(flag.Arg(0), *address)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "build:", err)
		os.Exit(1)
	}
}

// build writes nothing until it has every file in hand.
func build(dir, tags string) error {
	if err := checkFolder(dir); err != nil {
		return err
	}
	source, err := sourceDir()
	if err != nil {
		return err
	}
	compiler := toolchain{source, tags}
	wasm, err := compiler.compile()
	if err != nil {
		return err
	}
	kernels, err := compiler.kernels()
	if err != nil {
		return err
	}
	files, err := gather(source, wasm)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for _, f := range files {
		if err := os.WriteFile(filepath.Join(dir, f.name), f.data, 0o666); err != nil {
			return err
		}
	}
	fmt.Fprintf(os.Stderr, "Wrote orthoframe %s to %s.\nKernels: %s.\n", version(), dir, kernels)
	return nil
}
