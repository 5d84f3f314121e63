package main

import "fmt"

// tileRows are the heights of the register tiles. Six rows of four vectors
// fill AVX-512's registers, and six of two fill AVX2's.
var tileRows = []int{6, 4, 2, 1}

// multiply writes kernel.Product's Run. It walks C in panels of a few vectors'
// width, and each panel in tiles that stay in registers while k runs. The last
// vector of a panel is masked, so no edge is left to the caller.
//
//	DI       the Product          R8, R9, R10, R11  ARow, ACol, BRow, CRow in bytes
//	R12      columns left         R13               rows left
//	R14, R15 the tile's A and C   64(SP)            the panel's offset in bytes
func (x x86) multiply() {
	name, widest := "multiplyAVX2", 2
	if x.wide {
		name, widest = "multiplyAVX512", 4
	}
	x.function(name+x.name, "(p unsafe.Pointer)", 72, 8)
	x.op("MOVQ p+0(FP), DI; MOVQ %d(DI), R12; MOVQ $0, 64(SP)", productN)
	x.stride(productARow, "R8")
	x.stride(productACol, "R9")
	x.stride(productBRow, "R10")
	x.stride(productCRow, "R11")
	if !x.wide { // a window on 32 set and 32 clear bytes is the mask
		x.op("VPCMPEQB Y0, Y0, Y0; VMOVDQU Y0, (SP); VPXOR Y0, Y0, Y0; VMOVDQU Y0, 32(SP)")
	}

	x.label("panel")
	x.op("MOVQ %d(DI), R13; MOVQ %d(DI), R14; MOVQ %d(DI), R15; ADDQ 64(SP), R15", productM, productA, productC)
	if !x.wide { // AVX2's masked store is slow on AMD's Zen 1 to 3
		x.op("CMPQ R12, $%d; JGE whole2; CMPQ R12, $%d; JEQ whole1", 2*x.lanes(), x.lanes())
	}
	for vectors := 1; vectors < widest; vectors++ {
		x.op("CMPQ R12, $%d; JLE width%d", vectors*x.lanes(), vectors)
	}
	if x.wide { // five vectors run faster as three and two than as four and one
		x.op("CMPQ R12, $%d; JLE width4; CMPQ R12, $%d; JLE width3", 4*x.lanes(), 5*x.lanes())
	}
	for vectors := widest; vectors > 0; vectors-- {
		x.label(fmt.Sprint("width", vectors))
		x.mask(vectors)
		x.panel(vectors)
	}
	for vectors := widest; vectors > 0 && !x.wide; vectors-- {
		x.whole = true
		x.label(fmt.Sprint("whole", vectors))
		x.panel(vectors)
	}
}

// panel writes all the tiles of one panel, and the step to the next.
func (x x86) panel(vectors int) {
	for _, rows := range tileRows {
		x.tiles(rows, vectors)
	}
	x.op("ADDQ $%d, 64(SP); SUBQ $%d, R12; JGT panel; VZEROUPPER; RET", vectors*x.bytes(), vectors*x.lanes())
}

// mask sets K1 or Y15 to the lanes of the panel's last vector that lie in C.
func (x x86) mask(vectors int) {
	x.op("LEAQ %d(R12), CX; MOVQ $%d, AX; CMPQ CX, AX; CMOVQGT AX, CX", -(vectors-1)*x.lanes(), x.lanes())
	if x.wide {
		x.op("MOVL $1, AX; SHLL CX, AX; DECL AX; KMOVW AX, K1")
	} else {
		x.op("NEGQ CX; VMOVDQU 32(SP)(CX*%d), Y15", x.size)
	}
}

// tiles writes the loop over a panel's tiles of one height.
func (x x86) tiles(rows, vectors int) {
	id := fmt.Sprintf("%dx%d", rows, vectors)
	if x.whole {
		id += "whole"
	}
	spare := 12 // the first register that is no accumulator
	if x.wide {
		spare = 24
	}
	sum := func(i, j int) string { return x.register(i*vectors + j) }
	// overC visits the tile's vectors with AX at their row of C.
	overC := func(visit func(sum string, j int)) {
		x.op("MOVQ R15, AX")
		for i := range rows {
			for j := range vectors {
				visit(sum(i, j), j)
			}
			x.op("ADDQ R11, AX")
		}
	}

	x.op("CMPQ R13, $%d; JLT done%s", rows, id)
	x.label("tile" + id)
	x.op("MOVQ R14, SI; MOVQ %d(DI), BX; ADDQ 64(SP), BX; MOVQ %d(DI), CX", productB, productK)
	if rows > 3 {
		x.op("LEAQ (SI)(R8*2), DX; ADDQ R8, DX")
	}
	if x.whole && vectors == 2 { // in a large product C is far away, and the loop can hide that
		x.op("MOVQ R15, AX")
		for range rows {
			x.op("PREFETCHT0 56(AX); ADDQ R11, AX")
		}
	}
	for i := range rows * vectors {
		x.op("VXORPS %s, %[1]s, %[1]s", x.register(i))
	}

	x.op("PCALIGN $32")
	x.label("step" + id)
	for j := range vectors {
		x.load(j, vectors, "BX", x.register(spare+j))
	}
	a := x.register(spare + vectors)
	for i, address := range []string{"(SI)", "(SI)(R8*1)", "(SI)(R8*2)", "(DX)", "(DX)(R8*1)", "(DX)(R8*2)"}[:rows] {
		x.op("VBROADCASTS? %s, %s", address, a)
		for j := range vectors {
			x.op("VFMADD231P? %s, %s, %s", x.register(spare+j), a, sum(i, j))
		}
	}
	if rows > 3 {
		x.op("ADDQ R9, DX")
	}
	x.op("ADDQ R9, SI; ADDQ R10, BX; DECQ CX; JNZ step%s", id)

	x.op("VBROADCASTS? %d(DI), %s", productAlpha, a)
	for i := range rows * vectors {
		x.op("VMULP? %s, %s, %[2]s", a, x.register(i))
	}
	compare := map[int]string{4: "CMPL", 8: "CMPQ"}[x.size]
	x.op("%s %d(DI), $0; JEQ store%s; VBROADCASTS? %[2]d(DI), %[4]s", compare, productAlpha+x.size, id, a)
	overC(func(sum string, j int) {
		x.load(j, vectors, "AX", x.register(spare))
		x.op("VFMADD231P? %s, %s, %s", x.register(spare), a, sum)
	})
	x.label("store" + id)
	overC(func(sum string, j int) { x.store(j, vectors, sum) })
	x.op("MOVQ AX, R15; IMUL3Q $%d, R8, AX; ADDQ AX, R14", rows)
	x.op("SUBQ $%d, R13; CMPQ R13, $%[1]d; JGE tile%s", rows, id)
	x.label("done" + id)
}

// load reads vector j of a panel's row.
func (x x86) load(j, vectors int, base, to string) {
	switch offset := j * x.bytes(); {
	case j < vectors-1 || x.whole:
		x.op("VMOVUP? %d(%s), %s", offset, base, to)
	case x.wide:
		x.op("VMOVUP?.Z %d(%s), K1, %s", offset, base, to)
	default:
		x.op("VMASKMOVP? %d(%s), Y15, %s", offset, base, to)
	}
}

// store writes vector j of the panel's row at AX.
func (x x86) store(j, vectors int, from string) {
	switch offset := j * x.bytes(); {
	case j < vectors-1 || x.whole:
		x.op("VMOVUP? %s, %d(AX)", from, offset)
	case x.wide:
		x.op("VMOVUP? %s, K1, %d(AX)", from, offset)
	default:
		x.op("VMASKMOVP? %s, Y15, %d(AX)", from, offset)
	}
}
