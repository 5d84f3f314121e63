//go:build wasm

package main

import "unsafe"

// The exports for optimisation.

// callCost runs the caller's cost on the frame at u, and writes its gradient and then its
// value to result. If the cost throws, it does not return, and the instance is dropped.
//
//go:wasmimport host cost
func callCost(u unsafe.Pointer, size int32, result unsafe.Pointer)

// minimize gives the frame, and then the four numbers of its Minimum.
//
//go:wasmexport minimize
func minimize() int32 {
	return serve(func(c *call) error {
		frame, numbers, start := c.matrix(), c.numbers(4), c.matrix()
		size := len(frame.Data)
		point, result := make([]float64, size), make([]float64, size+1)
		found, err := c.Minimize(frame, start, func(gradient, u matrix) (float64, error) {
			pack(point, u)
			callCost(unsafe.Pointer(&point[0]), int32(size), unsafe.Pointer(&result[0]))
			unpack(gradient, result)
			return result[size], nil
		})
		copy(numbers, []float64{found.Value, found.Gradient, float64(found.Iterations), float64(found.Evaluations)})
		return err
	})
}

//go:wasmexport hessian
func hessian() int32 {
	return serve(func(c *call) error { return c.Hessian(c.matrix(), c.matrix(), c.matrix(), c.matrix(), c.matrix()) })
}

// pack lays the rows of x end to end. Unlike mat.Copy, it and unpack pass NaN on.
func pack(dst []float64, x matrix) {
	for i := range x.Rows {
		copy(dst[i*x.Cols:], x.Row(i))
	}
}

func unpack(dst matrix, rows []float64) {
	for i := range dst.Rows {
		copy(dst.Row(i), rows[i*dst.Cols:])
	}
}
