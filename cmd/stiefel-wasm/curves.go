//go:build wasm

package main

import "github.com/orthoframe/orthoframe/stiefel"

// The exports that give frames along a curve or over a field. The places at which
// to evaluate it come last in the buffer.

//go:wasmexport geodesic
func geodesic(places int32) int32 {
	return serve(func(c *call) error {
		var g stiefel.Geodesic[float64]
		frames := c.list(places)
		if err := c.Geodesic(&g, c.matrix(), c.matrix()); err != nil {
			return err
		}
		return c.sample(frames, g.At)
	})
}

//go:wasmexport interpolate
func interpolate(places, count, kind int32) int32 {
	return serve(func(c *call) error {
		var curve stiefel.Curve[float64]
		frames := c.list(places)
		if err := c.keep(c.Interpolate(&curve, c.list(count), c.numbers(int(count)), stiefel.Interpolation(kind))); err != nil {
			return err
		}
		return c.sample(frames, curve.At)
	})
}

//go:wasmexport hermite
func hermite(places, count int32) int32 {
	return serve(func(c *call) error {
		var curve stiefel.Curve[float64]
		frames := c.list(places)
		if err := c.keep(c.Hermite(&curve, c.list(count), c.list(count), c.numbers(int(count)))); err != nil {
			return err
		}
		return c.sample(frames, curve.At)
	})
}

// sample takes a time for each frame, and sets the frame to the curve's there.
func (c *call) sample(frames []matrix, at func(matrix, float64) error) error {
	for i, t := range c.numbers(len(frames)) {
		if err := at(frames[i], t); err != nil {
			return err
		}
	}
	return nil
}

//go:wasmexport field
func field(places, count, parameters int32) int32 {
	return serve(func(c *call) error {
		var f stiefel.Field[float64]
		frames := c.list(places)
		if err := c.keep(c.Fit(&f, c.list(count), c.table(int(count), int(parameters)))); err != nil {
			return err
		}
		for _, frame := range frames {
			if err := f.At(frame, c.numbers(int(parameters))); err != nil {
				return err
			}
		}
		return nil
	})
}
