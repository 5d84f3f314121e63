//go:build !purego

package kernel

import "unsafe"

func narrow[T Float](dst []float32, a T, x []T) {
	for n := convertible(x); n > 0; n = convertible(x) {
		narrowAVX2(n, first(x), first(dst), float64(a))
		dst, x = dst[n:], x[n:]
	}
	narrowPortable(dst, a, x)
}

func addWidened[T Float](dst []T, a T, x []float32) {
	for n := convertible(dst); n > 0; n = convertible(dst) {
		addWidenedAVX2(n, first(dst), first(x), float64(a))
		dst, x = dst[n:], x[n:]
	}
	addWidenedPortable(dst, a, x)
}

// convertible returns how many elements the next call into assembly may take.
func convertible[T Float](x []T) int {
	if active == Portable || unsafe.Sizeof(x[0]) != 8 {
		return 0
	}
	n := min(len(x), longVector) &^ 3
	note(n)
	return n
}
