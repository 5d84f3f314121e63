//go:build !purego

package kernel

import "unsafe"

// Available lists the sets that this build can run on this CPU, slowest first.
// Every arm64 CPU that Go supports has NEON.
func Available() []Set { return []Set{Portable, NEON} }

func multiply[T Float](p *Product[T]) {
	switch {
	case active == Portable:
		multiplyPortable(p)
	case unsafe.Sizeof(p.Alpha) == 8:
		multiplyNEONF64(unsafe.Pointer(p))
	default:
		multiplyNEONF32(unsafe.Pointer(p))
	}
}
