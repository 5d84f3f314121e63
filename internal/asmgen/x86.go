package main

import (
	"fmt"
	"strings"
)

// x86 writes kernels for one element type, on 512-bit or 256-bit vectors.
type x86 struct {
	*source
	element
	wide  bool
	half  bool // use half an AVX2 vector, for rows that are shorter than one
	piece int  // the bytes in each load or store of an AVX2 panel
}

// op writes instructions in which "?" stands for the type's letter, so that
// VMULP? is VMULPD or VMULPS.
func (x x86) op(format string, args ...any) {
	letter := "D"
	if x.size == 4 {
		letter = "S"
	}
	if x.half {
		format = strings.ReplaceAll(format, " Y", " X")
	}
	x.source.op(strings.ReplaceAll(format, "?", letter), args...)
}

func (x x86) bytes() int {
	if x.wide {
		return 64
	}
	if x.half {
		return 16
	}
	return 32
}

func (x x86) lanes() int { return x.bytes() / x.size }

func (x x86) register(i int) string {
	if x.wide {
		return fmt.Sprint("Z", i)
	}
	return fmt.Sprint("Y", i)
}

// stride loads the field at the given offset from DI, in bytes.
func (x x86) stride(offset int, register string) {
	x.op("IMUL3Q $%d, %d(DI), %s", x.size, offset, register)
}

func cpuFeatures(s *source) {
	s.function("cpuid", "(leaf uint32) (eax, ebx, ecx uint32)", 0, 20)
	s.op("MOVL leaf+0(FP), AX; XORL CX, CX; CPUID")
	s.op("MOVL AX, eax+8(FP); MOVL BX, ebx+12(FP); MOVL CX, ecx+16(FP); RET")
	s.function("xgetbv", "() uint32", 0, 4)
	s.op("XORL CX, CX; XGETBV; MOVL AX, ret+0(FP); RET")
}
