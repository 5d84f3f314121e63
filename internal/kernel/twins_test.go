package kernel_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/kernel"
	"github.com/orthoframe/orthoframe/internal/mattest"
)

func TestKernelsMatchTheirPortableTwins(t *testing.T) {
	mattest.Each(t, testTwins[float32], testTwins[float64])
}

func testTwins[T kernel.Float](t *testing.T) {
	set := kernel.Active()
	if set == kernel.Portable {
		t.Skip("it is its own twin")
	}
	for n := 1; n <= 70; n++ {
		calls := append(vectorCalls[T](n), conversions[T](n))
		for m := 1; m <= 21; m++ {
			calls = append(calls, product[T](m, n, 1+(m+n)%6), transposition[T](m, n), overwritingProduct[T](m, n, 1+n%4))
		}
		for _, c := range calls {
			kernel.Use(kernel.Portable)
			want := c.onHeap()
			kernel.Use(set)
			for i, got := range c.onHeap() {
				if !(math.Abs(float64(got-want[i])) <= 8*dense.Epsilon[T]()) {
					t.Fatalf("%s: element %d is %v, want %v", c.name, i, got, want[i])
				}
			}
		}
	}
}

// overwritingProduct has a transposed A, and a C with gaps whose old entries must not be read.
func overwritingProduct[T kernel.Float](m, n, k int) call[T] {
	return call[T]{fmt.Sprint("overwriting product ", m, n, k), [3]int{k * m, k * n, m * (n + 1)}, func(a, b, c []T) {
		for i := range m {
			for j := range n {
				c[i*(n+1)+j] = T(math.NaN())
			}
		}
		p := kernel.Product[T]{M: m, N: n, K: k, ARow: 1, ACol: m, BRow: n, CRow: n + 1, A: a, B: b, C: c, Alpha: -1}
		p.Run()
	}}
}
