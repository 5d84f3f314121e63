//go:build js && wasm

// Command stiefel-wasm is the WebAssembly half of the JavaScript module in
// web/stiefel.js. To build both, and the demo page, into a folder:
//
//	go run ./cmd/stiefel-wasm/build DIR
//
// It gives that module one function, which keeps nothing between calls:
//
//	call(name, n, p, beta, count, input, output)
//
// The input is count matrices of n × p, followed by any times or weights. The
// output is matrices of n × p, followed by a report's distance and its
// certificate as 0 or 1. Both are the bytes of float64s, and the module has
// checked their types and lengths. The result is null, or an error's kind and message.
package main

import (
	"encoding/binary"
	"errors"
	"math"
	"strings"
	"syscall/js"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

func main() {
	// The module gives each instance a global object of its own.
	js.Global().Set("call", js.FuncOf(call))
	select {}
}

func call(_ js.Value, args []js.Value) any {
	name, n, p, beta, count := args[0].String(), args[1].Int(), args[2].Int(), args[3].Float(), args[4].Int()
	m, err := stiefel.New[float64](n, p, beta, nil)
	if err != nil {
		return describe(err)
	}
	input, output := read(args[5]), make([]float64, args[6].Length()/8)
	in, numbers := cut(input, count, n, p)
	out, tail := cut(output, (len(output)-2)/(n*p), n, p)

	var report stiefel.Report
	switch name {
	case "exp":
		err = m.Exp(out[0], in[0], in[1])
	case "log":
		report, err = m.Log(out[0], in[0], in[1])
	case "distance":
		report.Distance, err = m.Distance(in[0], in[1])
	case "geodesic":
		var g stiefel.Geodesic[float64]
		err = m.Geodesic(&g, in[0], in[1])
		for i := 0; i < len(out) && err == nil; i++ {
			err = g.At(out[i], numbers[i])
		}
	case "mean":
		report, err = m.Mean(out[0], in, numbers)
	}
	if err != nil {
		return describe(err)
	}
	tail[0] = report.Distance
	if report.Certified {
		tail[1] = 1
	}
	write(args[6], output)
	return nil
}

// cut returns views of the first count matrices in data, and the numbers that
// follow them, or nil if there are none.
func cut(data []float64, count, n, p int) (matrices []mat.Dense[float64], rest []float64) {
	matrices = make([]mat.Dense[float64], count)
	for i := range matrices {
		matrices[i], data = mat.Dense[float64]{Rows: n, Cols: p, Data: data[:n*p], Stride: p}, data[n*p:]
	}
	if len(data) == 0 {
		return matrices, nil
	}
	return matrices, data
}

func read(src js.Value) []float64 {
	bytes := make([]byte, src.Length())
	js.CopyBytesToGo(bytes, src)
	data := make([]float64, len(bytes)/8)
	for i := range data {
		data[i] = math.Float64frombits(binary.LittleEndian.Uint64(bytes[8*i:]))
	}
	return data
}

func write(dst js.Value, data []float64) {
	bytes := make([]byte, 8*len(data))
	for i, x := range data {
		binary.LittleEndian.PutUint64(bytes[8*i:], math.Float64bits(x))
	}
	js.CopyBytesToJS(dst, bytes)
}

// kinds names the library's errors as ErrorKind in web/stiefel.js does.
var kinds = map[string]error{
	"shape":           mat.ErrShape,
	"non-finite":      mat.ErrNonFinite,
	"range":           mat.ErrRange,
	"parameter":       stiefel.ErrParameter,
	"not-orthonormal": stiefel.ErrNotOrthonormal,
	"not-tangent":     stiefel.ErrNotTangent,
	"no-path":         stiefel.ErrNoPath,
	"no-convergence":  stiefel.ErrNoConvergence,
}

// describe returns the kind and the message of err, less any advice to call a
// Go function that JavaScript does not have.
func describe(err error) []any {
	message, _, _ := strings.Cut(err.Error(), "; see ")
	for name, kind := range kinds {
		if errors.Is(err, kind) {
			return []any{name, message}
		}
	}
	return []any{"internal", message}
}
