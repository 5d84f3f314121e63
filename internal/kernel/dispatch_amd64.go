//go:build !purego

package kernel

import "unsafe"

// Available lists the sets that this build can run on this CPU, slowest first.
func Available() []Set {
	const (
		fmaXsaveAVX = 1<<12 | 1<<27 | 1<<28 // leaf 1, ECX
		avx2        = 1 << 5                // leaf 7, EBX
		avx512      = 1<<16 | 1<<17         // leaf 7, EBX: F and DQ
		ymmState    = 0x06                  // XCR0: registers that the system saves
		zmmState    = 0xe6
	)
	sets := []Set{Portable}
	leaves, _, _ := cpuid(0)
	if _, _, basic := cpuid(1); leaves < 7 || basic&fmaXsaveAVX != fmaXsaveAVX {
		return sets
	}
	_, extended, _ := cpuid(7)
	saved := xgetbv()
	if extended&avx2 != 0 && saved&ymmState == ymmState {
		sets = append(sets, AVX2)
		if extended&avx512 == avx512 && saved&zmmState == zmmState {
			sets = append(sets, AVX512)
		}
	}
	return sets
}

func multiply[T Float](p *Product[T]) {
	switch wide := unsafe.Sizeof(p.Alpha) == 8; {
	case active == AVX512 && wide:
		multiplyAVX512F64(unsafe.Pointer(p))
	case active == AVX512:
		multiplyAVX512F32(unsafe.Pointer(p))
	case active == AVX2 && wide:
		multiplyAVX2F64(unsafe.Pointer(p))
	case active == AVX2:
		multiplyAVX2F32(unsafe.Pointer(p))
	default:
		multiplyPortable(p)
	}
}

// The other kernels are bound by memory, so AVX2 serves both sets. Below
// shortVector elements the call into assembly costs more than it saves.
const shortVector = 8

func transpose[T Float](t *Transposition[T]) {
	switch size := int(unsafe.Sizeof(t.Alpha)); {
	case active == Portable || t.M < 4 || t.N*size < 32:
		transposePortable(t)
	case size == 8:
		transposeAVX2F64(unsafe.Pointer(t))
	default:
		transposeAVX2F32(unsafe.Pointer(t))
	}
}

func combine[T Float](dst []T, a T, x []T, b T, y []T) {
	switch {
	case active == Portable || len(dst) < shortVector:
		combinePortable(dst, a, x, b, y)
	case unsafe.Sizeof(a) == 8:
		combineAVX2F64(len(dst), first(x), first(y), first(dst), float64(a), float64(b))
	default:
		combineAVX2F32(len(dst), first(x), first(y), first(dst), float32(a), float32(b))
	}
}

func dot[T Float](x, y []T) T {
	switch {
	case active == Portable || len(x) < shortVector:
		return dotPortable(x, y)
	case unsafe.Sizeof(x[0]) == 8:
		return T(dotAVX2F64(len(x), first(x), first(y)))
	default:
		return T(dotAVX2F32(len(x), first(x), first(y)))
	}
}

func rotate[T Float](x, y []T, c, s T) {
	switch {
	case active == Portable || len(x) < shortVector:
		rotatePortable(x, y, c, s)
	case unsafe.Sizeof(c) == 8:
		rotateAVX2F64(len(x), first(x), first(y), float64(c), float64(s))
	default:
		rotateAVX2F32(len(x), first(x), first(y), float32(c), float32(s))
	}
}

func reflect[T Float](r *Reflector[T], x []T, n, step, gap int) {
	switch {
	case active == Portable:
		reflectPortable(r, x, n, step, gap)
	case unsafe.Sizeof(r.V1) == 8:
		reflectAVX2F64(unsafe.Pointer(r), first(x), n, step, gap)
	default:
		reflectAVX2F32(unsafe.Pointer(r), first(x), n, step, gap)
	}
}

func first[T Float](x []T) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(x)) }
