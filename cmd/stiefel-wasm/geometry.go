//go:build wasm

package main

import "github.com/orthoframe/orthoframe/stiefel"

// The exports on a few matrices. Each takes them in the order of its method's arguments.

//go:wasmexport exp
func exp() int32 {
	return serve(func(c *call) error { return c.Exp(c.matrix(), c.matrix(), c.matrix()) })
}

//go:wasmexport log
func log() int32 {
	return serve(func(c *call) error { return c.keep(c.Log(c.matrix(), c.matrix(), c.matrix())) })
}

//go:wasmexport distance
func distance() int32 {
	return serve(func(c *call) (err error) {
		c.report.Distance, err = c.Distance(c.matrix(), c.matrix())
		return err
	})
}

//go:wasmexport nearest
func nearest() int32 {
	return serve(func(c *call) error { return c.Nearest(c.matrix(), c.matrix()) })
}

//go:wasmexport align
func align(kind int32) int32 {
	return serve(func(c *call) error {
		return c.Align(c.matrix(), c.table(c.p, c.parts*c.p), c.matrix(), c.matrix(), stiefel.Alignment(kind))
	})
}

//go:wasmexport angles
func angles(columns int32) int32 {
	return serve(func(c *call) error {
		return c.Angles(c.numbers(min(c.p, int(columns))), c.matrix(), c.table(c.n, c.parts*int(columns)))
	})
}

//go:wasmexport transport
func transport() int32 {
	return serve(func(c *call) error { return c.Transport(c.matrix(), c.matrix(), c.matrix(), c.matrix()) })
}

//go:wasmexport expDerivative
func expDerivative() int32 {
	return serve(func(c *call) error { return c.ExpDerivative(c.matrix(), c.matrix(), c.matrix(), c.matrix()) })
}

//go:wasmexport logDerivative
func logDerivative() int32 {
	return serve(func(c *call) error { return c.keep(c.LogDerivative(c.matrix(), c.matrix(), c.matrix(), c.matrix())) })
}
