//go:build !purego

package kernel

import "unsafe"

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
