//go:build wasm

package main

import (
	"errors"
	"unsafe"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

// kinds names the library's errors as ErrorKind in web/stiefel.d.ts does.
var kinds = [...]struct {
	name string
	err  error
}{
	{"shape", mat.ErrShape},
	{"non-finite", mat.ErrNonFinite},
	{"range", mat.ErrRange},
	{"singular", mat.ErrSingular},
	{"parameter", stiefel.ErrParameter},
	{"not-orthonormal", stiefel.ErrNotOrthonormal},
	{"not-tangent", stiefel.ErrNotTangent},
	{"no-path", stiefel.ErrNoPath},
	{"no-convergence", stiefel.ErrNoConvergence},
}

var lastFailure string

// failure returns the address of the last error's kind, a space, and its message.
//
//go:wasmexport failure
func failure() unsafe.Pointer { return unsafe.Pointer(unsafe.StringData(lastFailure)) }

// fail keeps err for failure, and returns the length of its text.
func fail(err error) int32 {
	lastFailure = kindOf(err) + " " + err.Error()
	return int32(len(lastFailure))
}

func kindOf(err error) string {
	for _, kind := range kinds {
		if errors.Is(err, kind.err) {
			return kind.name
		}
	}
	return "internal"
}
