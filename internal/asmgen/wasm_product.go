package main

import "fmt"

// A panel is a width of C in vectors, with the heights of its tiles.
type panel struct {
	vectors int
	rows    []int
}

// V8 loads all of a step's operands before it multiplies, and on amd64 has 15
// registers for them and the sums. Two rows of four vectors just fit. Tiles of
// 3 × 3, 2 × 5 and 4 × 2 ran at half to two thirds of their speed.
var wasmPanels = []panel{{4, []int{2, 1}}, {2, []int{4, 2, 1}}, {1, []int{4, 2, 1}}}

// multiply writes kernel.Product's Run in the same way as the NEON one.
//
//	R0  the Product    R1, R2, R3, R4  ARow, ACol, BRow, CRow in bytes
//	R5  columns left   R6  rows left   R7, R8  the tile's A and C   R9, R10  the panel's B and C
func (w wasm) multiply() {
	w.function("multiplySIMD"+w.name, "(p unsafe.Pointer)", 0, 8)
	w.op("MOVD p+0(FP), R0")
	for i, offset := range []int{productARow, productACol, productBRow, productCRow} {
		w.stride(fmt.Sprint("R", i+1), offset)
	}
	w.field("R5", productN)
	w.field("R9", productB)
	w.field("R10", productC)
	for _, p := range wasmPanels {
		w.panels(p)
	}
	w.forms()[1].panels(panel{1, []int{4, 1}})
	w.op("RET")
}

// panels writes the loop over the panels of one width.
func (w wasm) panels(p panel) {
	w.repeat("R5", p.vectors*w.lanes(), func() {
		w.field("R6", productM)
		w.field("R7", productA)
		w.copy("R8", "R10")
		for _, rows := range p.rows {
			w.repeat("R6", rows, func() { w.tile(rows, p.vectors) })
		}
		w.advance(p.vectors*w.bytes(), "R9", "R10")
	})
}

// tile writes one tile. The first registers hold its sums, and the next a column
// of A and a vector of B. R11, R12 and R13 walk A, B and k.
func (w wasm) tile(rows, vectors int) {
	a := rows * vectors
	b := a + rows
	for sum := range a {
		w.set(sum, w.zero())
	}
	w.copy("R11", "R7")
	w.copy("R12", "R9")
	w.field("R13", productK)
	w.repeat("R13", 1, func() {
		w.copy("R14", "R11")
		for i := range rows {
			if i > 0 {
				w.advance("R1", "R14")
			}
			w.set(a+i, w.splat(w.one("R14", 0)))
		}
		for j := range vectors {
			w.set(b, w.load("R12", j*w.bytes()))
			for i := range rows {
				w.set(i*vectors+j, w.add(w.get(i*vectors+j), w.mul(w.get(a+i), w.get(b))))
			}
		}
		w.advance("R2", "R11")
		w.advance("R3", "R12")
	})

	alpha, beta := a, a+1
	w.set(alpha, w.splat(w.one("R0", productAlpha)))
	w.set(beta, w.splat(w.one("R0", productAlpha+w.size)))
	write := func(keep bool) {
		for i := range rows {
			for j := range vectors {
				value := w.mul(w.get(alpha), w.get(i*vectors+j))
				if keep {
					value = w.add(value, w.mul(w.get(beta), w.load("R8", j*w.bytes())))
				}
				w.store("R8", j*w.bytes(), value)
			}
			w.advance("R4", "R8")
			w.advance("R1", "R7")
		}
	}
	w.choose(productAlpha+w.size, func() { write(false) }, func() { write(true) })
}
