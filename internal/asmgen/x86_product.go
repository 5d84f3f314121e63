package main

import "fmt"

// tileRows are the heights of the register tiles. Six rows of four vectors
// fill AVX-512's registers, and six of two fill AVX2's.
var tileRows = []int{6, 4, 2, 1}

// multiply writes kernel.Product's Run. It walks C in panels of a few vectors'
// width, and each panel in tiles that stay in registers while k runs.
//
//	DI       the Product          R8, R9, R10, R11  ARow, ACol, BRow, CRow in bytes
//	R12      columns left         R13               rows left
//	R14, R15 the tile's A and C   (SP)              the panel's offset in bytes
//	8(SP)    with AVX2, the offset of the panel's second piece from its first
func (x x86) multiply() {
	name, panels := "multiplyAVX2", x.overlappedPanels
	if x.wide {
		name, panels = "multiplyAVX512", x.maskedPanels
	}
	x.function(name+x.name, "(p unsafe.Pointer)", 16, 8)
	x.op("MOVQ p+0(FP), DI; MOVQ %d(DI), R12; MOVQ $0, (SP)", productN)
	x.stride(productARow, "R8")
	x.stride(productACol, "R9")
	x.stride(productBRow, "R10")
	x.stride(productCRow, "R11")

	x.label("panel")
	x.op("MOVQ %d(DI), R13; MOVQ %d(DI), R14; MOVQ %d(DI), R15; ADDQ (SP), R15", productM, productA, productC)
	panels()
}

// panel writes all the tiles of one panel, and the step to the next.
func (x x86) panel(vectors int) {
	for _, rows := range tileRows {
		x.tiles(rows, vectors)
	}
	x.op("ADDQ $%d, (SP); SUBQ $%d, R12; JGT panel; VZEROUPPER; RET", vectors*x.bytes(), vectors*x.lanes())
}

// tiles writes the loop over a panel's tiles of one height.
func (x x86) tiles(rows, vectors int) {
	id := fmt.Sprintf("%dx%d", rows, vectors)
	if !x.wide {
		id += fmt.Sprint("by", x.piece)
	}
	spare := 12 // the first register that is no accumulator
	if x.wide {
		spare = 24
	}
	sum := func(i, j int) int { return i*vectors + j }
	// overC visits the tile's vectors with AX at their row of C.
	overC := func(visit func(sum, j int)) {
		x.op("MOVQ R15, AX")
		x.lines(rows, func(i int) {
			for j := range vectors {
				visit(sum(i, j), j)
			}
			x.op("ADDQ R11, AX")
		})
	}
	// overSums writes an instruction for each of the tile's registers.
	overSums := func(format string) {
		x.lines(rows, func(i int) {
			for j := range vectors {
				x.op(format, x.register(sum(i, j)))
			}
		})
	}

	x.op("CMPQ R13, $%d; JLT done%s", rows, id)
	x.label("tile" + id)
	x.op("MOVQ R14, SI; MOVQ %d(DI), BX; ADDQ (SP), BX; MOVQ %d(DI), CX", productB, productK)
	if rows > 3 {
		x.op("LEAQ (SI)(R8*2), DX; ADDQ R8, DX")
	}
	if !x.wide && vectors == 2 { // in a large product C is far away, and the loop can hide that
		x.op("MOVQ R15, AX")
		x.lines(rows, func(int) { x.op("PREFETCHT0 56(AX); ADDQ R11, AX") })
	}
	overSums("VXORPS %s, %[1]s, %[1]s")

	x.secondPiece(vectors, "AX")
	x.op("PCALIGN $32")
	x.label("step" + id)
	for j := range vectors {
		x.load(j, vectors, "BX", "AX", spare+j)
	}
	a := x.register(spare + vectors)
	addresses := []string{"(SI)", "(SI)(R8*1)", "(SI)(R8*2)", "(DX)", "(DX)(R8*1)", "(DX)(R8*2)"}
	x.lines(rows, func(i int) {
		x.op("VBROADCASTS? %s, %s", addresses[i], a)
		for j := range vectors {
			x.op("VFMADD231P? %s, %s, %s", x.register(spare+j), a, x.register(sum(i, j)))
		}
	})
	if rows > 3 {
		x.op("ADDQ R9, DX")
	}
	x.op("ADDQ R9, SI; ADDQ R10, BX; DECQ CX; JNZ step%s", id)

	x.op("VBROADCASTS? %d(DI), %s", productAlpha, a)
	overSums("VMULP? " + a + ", %s, %[1]s")
	x.secondPiece(vectors, "CX")
	compare := map[int]string{4: "CMPL", 8: "CMPQ"}[x.size]
	x.op("%s %d(DI), $0; JEQ store%s; VBROADCASTS? %[2]d(DI), %[4]s", compare, productAlpha+x.size, id, a)
	overC(func(sum, j int) {
		x.load(j, vectors, "AX", "CX", spare)
		x.op("VFMADD231P? %s, %s, %s", x.register(spare), a, x.register(sum))
	})
	x.label("store" + id)
	overC(func(sum, j int) { x.store(j, vectors, "AX", "CX", sum) })
	x.op("MOVQ AX, R15; IMUL3Q $%d, R8, AX; ADDQ AX, R14", rows)
	x.op("SUBQ $%d, R13; CMPQ R13, $%[1]d; JGE tile%s", rows, id)
	x.label("done" + id)
}
