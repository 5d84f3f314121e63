package main

// convert writes kernel.Narrow and kernel.AddWidened, for whole vectors of float64.
// AX is the offset in the float64 operand, and BX that in the float32 one.
func (x x86) convert() {
	for _, k := range []struct{ name, body string }{
		{"narrowAVX2", "VMULPD (SI)(AX*1), Y15, Y0; VCVTPD2PSY Y0, X0; VMOVUPS X0, (DX)(BX*1)"},
		{"addWidenedAVX2", "VCVTPS2PD (DX)(BX*1), Y0; VFMADD213PD (SI)(AX*1), Y15, Y0; VMOVUPD Y0, (SI)(AX*1)"},
	} {
		x.function(k.name, "(n int, x, y unsafe.Pointer, a float64)", 0, 32)
		x.operands()
		x.op("VBROADCASTSD a+24(FP), Y15; XORL BX, BX")
		x.label("loop")
		x.op("%s; ADDQ $32, AX; ADDQ $16, BX; SUBQ $4, CX; JGT loop; VZEROUPPER; RET", k.body)
	}
}
