package main

import (
	"fmt"
	"strings"
)

// A pass is the width at which a loop body is written: the letter that makes
// an instruction packed or scalar, the registers' letter, and the plain move.
type pass struct{ form, reg, move string }

var (
	packed = pass{"P", "Y", "VMOVUP?"}
	scalar = pass{"S", "X", "VMOVS?"}
)

// packed returns the pass of whole vectors.
func (x x86) packed() pass {
	if x.wide {
		return pass{"P", "Z", packed.move}
	}
	return packed
}

// sweep writes a loop that runs body on count vectors or elements at a time,
// for as long as CX elements are left. AX is the offset in bytes.
func (x x86) sweep(p pass, count int, body func(p pass, i int, at string)) {
	step := x.size
	if p != scalar {
		step = x.bytes()
	}
	id, elements := fmt.Sprint(p.form, count), count*step/x.size
	x.op("CMPQ CX, $%d; JLT done%s", elements, id)
	x.label("loop" + id)
	for i := range count {
		body(p, i, fmt.Sprintf("%d(%%s)(AX*1)", i*step))
	}
	x.op("ADDQ $%d, AX; SUBQ $%d, CX; CMPQ CX, $%[2]d; JGE loop%s", count*step, elements, id)
	x.label("done" + id)
}

// operands loads the arguments that all vector kernels begin with.
func (x x86) operands() {
	x.op("MOVQ n+0(FP), CX; MOVQ x+8(FP), SI; MOVQ y+16(FP), DX; XORL AX, AX")
}

// elementwise sweeps all elements, for a body whose elements are independent.
func (x x86) elementwise(body func(p pass, i int, at string)) {
	x.sweep(x.packed(), 4, body)
	x.sweep(x.packed(), 1, body)
	x.sweep(scalar, 1, body)
	x.op("VZEROUPPER; RET")
}

// emit writes instructions in which "#" is the pass's form and "@" its registers' letter.
func (x x86) emit(p pass, format string, args ...any) {
	x.op(strings.NewReplacer("#", p.form, "@", p.reg).Replace(format), args...)
}

// addProduct writes sum ← sum + factor·memory. QEMU 7.2 reads a whole vector for
// a scalar fused multiply-add, so the scalar goes by way of a register.
func (x x86) addProduct(p pass, memory string, factor, sum int) {
	if p == scalar {
		x.op("VMOVS? %s, X13", memory)
		memory = "X13"
	}
	x.emit(p, "VFMADD231#? %s, @%d, @%d", memory, factor, sum)
}

func (x x86) combine() {
	name, vector := "combineAVX2", x.packed().reg
	if x.wide {
		name = "combineAVX512"
	}
	x.function(name+x.name, "(n int, x, y, dst unsafe.Pointer, a, b "+x.goType+")", 0, 32+2*x.size)
	x.operands()
	x.op("MOVQ dst+24(FP), DI; VBROADCASTS? a+32(FP), %s14; VBROADCASTS? b+%d(FP), %[1]s15", vector, 32+x.size)
	x.elementwise(func(p pass, _ int, at string) {
		x.emit(p, "VMUL#? "+at+", @14, @0", "SI")
		x.addProduct(p, fmt.Sprintf(at, "DX"), 15, 0)
		x.emit(p, p.move+" @0, "+at, "DI")
	})
}

func (x x86) rotate() {
	x.function("rotateAVX2"+x.name, "(n int, x, y unsafe.Pointer, c, s "+x.goType+")", 0, 24+2*x.size)
	x.operands()
	x.op("VBROADCASTS? c+24(FP), Y14; VBROADCASTS? s+%d(FP), Y15", 24+x.size)
	x.elementwise(func(p pass, _ int, at string) {
		x.emit(p, p.move+" "+at+", @0; "+p.move+" "+at+", @1", "SI", "DX")
		x.emit(p, "VMUL#? @0, @14, @2; VFMADD231#? @1, @15, @2; VMUL#? @1, @14, @3; VFNMADD231#? @0, @15, @3")
		x.emit(p, p.move+" @2, "+at+"; "+p.move+" @3, "+at, "SI", "DX")
	})
}

// reflect takes three rows a vector at a time, and three columns a row at a
// time, with the first two entries of the row in one register.
func (x x86) reflect() {
	x.function("reflectAVX2"+x.name, "(r, x unsafe.Pointer, n, step, gap int)", 0, 40)
	x.op("MOVQ r+0(FP), BX; MOVQ x+8(FP), SI; MOVQ n+16(FP), CX; MOVQ step+24(FP), AX; MOVQ gap+32(FP), DX")
	for field := range 5 { // V1, V2, T0, T1, T2
		x.op("VBROADCASTS? %d(BX), Y%d", field*x.size, 10+field)
	}
	x.op("CMPQ DX, $1; JEQ columns")
	x.op("LEAQ (SI)(DX*%d), DI; LEAQ (DI)(DX*%[1]d), DX; XORL AX, AX", x.size)
	x.elementwise(func(p pass, _ int, at string) {
		x.emit(p, p.move+" "+at+", @0; "+p.move+" "+at+", @1; "+p.move+" "+at+", @2", "SI", "DI", "DX")
		x.emit(p, "VMOVAPS @0, @3; VFMADD231#? @1, @10, @3; VFMADD231#? @2, @11, @3")
		x.emit(p, "VFNMADD231#? @3, @12, @0; VFNMADD231#? @3, @13, @1; VFNMADD231#? @3, @14, @2")
		x.emit(p, p.move+" @0, "+at+"; "+p.move+" @1, "+at+"; "+p.move+" @2, "+at, "SI", "DI", "DX")
	})

	pair, spread := "VMOVUPD", "VMOVDDUP"
	if x.size == 4 {
		pair, spread = "VMOVSD", "VBROADCASTSS"
	}
	x.label("columns")
	x.op("%s %d(BX), X12", pair, 2*x.size)
	x.label("row")
	x.op("%s (SI), X0; %s (SI), X3; %[2]s %d(SI), X1; %[2]s %[4]d(SI), X2", pair, spread, x.size, 2*x.size)
	x.op("VFMADD231P? X1, X10, X3; VFMADD231P? X2, X11, X3; VFNMADD231P? X3, X12, X0; VFNMADD231P? X3, X14, X2")
	x.op("%s X0, (SI); VMOVS? X2, %d(SI)", pair, 2*x.size)
	x.op("LEAQ (SI)(AX*%d), SI; DECQ CX; JNE row; VZEROUPPER; RET", x.size)
}

// dot starts from the partial sums at carry, unless that is nil, and leaves
// there those of its main loop. A long sum can thus be taken in several calls.
func (x x86) dot() {
	const sums = 8 // enough to hide the latency of a fused multiply-add
	x.function("dotAVX2"+x.name, "(n int, x, y, carry unsafe.Pointer) "+x.goType, 0, 32+x.size)
	x.operands()
	for i := range sums {
		x.op("VXORPS Y%d, Y%[1]d, Y%[1]d", i)
	}
	body := func(p pass, i int, at string) {
		x.emit(p, p.move+" "+at+", @15", "SI")
		x.addProduct(p, fmt.Sprintf(at, "DX"), 15, i)
	}
	carry := func(move, done string) {
		x.op("TESTQ DI, DI; JEQ %s", done)
		for i := range sums {
			x.op(move, i*x.bytes(), i)
		}
		x.label(done)
	}
	x.op("MOVQ carry+24(FP), DI")
	carry("VMOVUP? %d(DI), Y%d", "loaded")
	x.sweep(packed, sums, body)
	carry("VMOVUP? Y%[2]d, %[1]d(DI)", "saved")
	x.sweep(packed, 1, body)
	for half := sums / 2; half > 0; half /= 2 {
		for i := range half {
			x.op("VADDP? Y%d, Y%d, Y%[2]d", i+half, i)
		}
	}
	x.op("VEXTRACTF128 $1, Y0, X1; VADDP? X1, X0, X0; VHADDP? X0, X0, X0")
	if x.size == 4 {
		x.op("VHADDPS X0, X0, X0")
	}
	x.sweep(scalar, 1, body)
	x.op("VMOVS? X0, ret+32(FP); VZEROUPPER; RET")
}
