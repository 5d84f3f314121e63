package main

// transpose writes kernel.Transposition's Run, on blocks of four rows by one
// vector. The last block of a row or column steps back to overlap the one
// before it, which is harmless because D is apart from X and Y.
//
//	DI        the Transposition      R8, R9, R10  DRow, XRow, YRow in bytes
//	R11, R12  the block's row and column          R13, R14  their last values
func (x x86) transpose() {
	name := "transposeAVX2"
	if x.half {
		name = "transposeHalfAVX2"
	}
	x.function(name+x.name, "(t unsafe.Pointer)", 0, 8)
	x.op("MOVQ t+0(FP), DI")
	x.stride(transposeDRow, "R8")
	x.stride(transposeXRow, "R9")
	x.stride(transposeYRow, "R10")
	x.op("MOVQ %d(DI), R13; SUBQ $4, R13; MOVQ %d(DI), R14; SUBQ $%d, R14", transposeM, transposeN, x.lanes())
	x.op("VBROADCASTS? %d(DI), Y14; VBROADCASTS? %d(DI), Y15", transposeAlpha, transposeAlpha+x.size)
	x.op("XORL R11, R11")

	x.label("row")
	x.op("XORL R12, R12")
	x.op("MOVQ R11, BX; IMULQ R8, BX; ADDQ %d(DI), BX", transposeD)
	x.op("MOVQ R11, CX; IMULQ R9, CX; ADDQ %d(DI), CX", transposeX)
	x.label("block")
	x.op("MOVQ R12, SI; IMULQ R10, SI; ADDQ %d(DI), SI; LEAQ (SI)(R11*%d), SI", transposeY, x.size)
	x.gatherBlock()
	for i := range 4 {
		x.op("VMULP? Y15, Y%d, Y%[1]d", i)
	}
	// Products and sums round apart, so that (X ± Xᵀ)·a is exactly symmetric.
	x.op("VXORPS X4, X4, X4; VUCOMIS? X4, X14; JEQ store; LEAQ (CX)(R12*%d), AX", x.size)
	for i := range 4 {
		x.op("VMULP? (AX), Y14, Y4; VADDP? Y4, Y%d, Y%[1]d; ADDQ R9, AX", i)
	}
	x.label("store")
	x.op("LEAQ (BX)(R12*%d), AX", x.size)
	for i := range 4 {
		x.op("VMOVUP? Y%d, (AX); ADDQ R8, AX", i)
	}
	x.op("CMPQ R12, R14; JEQ next; ADDQ $%d, R12; CMPQ R12, R14; CMOVQGT R14, R12; JMP block", x.lanes())
	x.label("next")
	x.op("CMPQ R11, R13; JEQ done; ADDQ $4, R11; CMPQ R11, R13; CMOVQGT R13, R11; JMP row")
	x.label("done")
	x.op("VZEROUPPER; RET")
}

// gatherBlock leaves in Y0 to Y3 the four columns of Y that start at SI. Half
// vectors are loaded straight into place, which spares the shuffles across halves.
func (x x86) gatherBlock() {
	if x.size == 8 {
		x.op("LEAQ (SI)(R10*2), DX")
		for i, at := range []string{"(%s)", "(%s)(R10*1)", "16(%s)", "16(%s)(R10*1)"} {
			x.op("VMOVUPD "+at+", X%d", "SI", 4+i)
			x.op("VINSERTF128 $1, "+at+", Y%d, Y%[2]d", "DX", 4+i)
		}
		x.op("VUNPCKLPD Y5, Y4, Y0; VUNPCKHPD Y5, Y4, Y1; VUNPCKLPD Y7, Y6, Y2; VUNPCKHPD Y7, Y6, Y3")
		return
	}
	for i := range 4 {
		x.op("VMOVUPS (SI), X%d", i)
		if !x.half {
			x.op("VINSERTF128 $1, (SI)(R10*4), Y%d, Y%[1]d", i)
		}
		x.op("ADDQ R10, SI")
	}
	x.op("VUNPCKLPS Y1, Y0, Y4; VUNPCKLPS Y3, Y2, Y5; VUNPCKHPS Y1, Y0, Y6; VUNPCKHPS Y3, Y2, Y7")
	x.op("VUNPCKLPD Y5, Y4, Y0; VUNPCKHPD Y5, Y4, Y1; VUNPCKLPD Y7, Y6, Y2; VUNPCKHPD Y7, Y6, Y3")
}
