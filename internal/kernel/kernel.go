// Package kernel holds the leaf loops of the library. Each has a portable form
// and, where it pays, an assembly twin written by internal/asmgen.
//
// The functions here check their slices' lengths and nothing else. A
// destination may not overlap a source unless its comment allows it.
package kernel

//go:generate go run ../asmgen

// Float is the set of element types.
type Float interface{ ~float32 | ~float64 }

// Single reports whether T has the precision of float32.
func Single[T Float]() bool {
	x := T(1)
	return T(x+0x1p-30) == x
}

// A Set is one implementation of the kernels.
type Set uint8

// The kernel sets, slowest first on each architecture.
const (
	Portable Set = iota
	SIMD128
	NEON
	AVX2
	AVX512
)

func (s Set) String() string { return [...]string{"portable", "simd128", "neon", "avx2", "avx512"}[s] }

var active = best()

func best() Set {
	sets := Available()
	return sets[len(sets)-1]
}

// Active returns the set in use.
func Active() Set { return active }

// Use switches to one of the Available sets and returns the one it replaces.
// It is for tests and benchmarks; no kernel may be running.
func Use(s Set) Set {
	s, active = active, s
	return s
}

// A Product describes C ← Alpha·A·B + Beta·C, for an M × K matrix A and a
// K × N matrix B. A has a stride for each index, so its transpose costs
// nothing. With Beta = 0, C is not read. The assembly relies on the field order.
type Product[T Float] struct {
	M, N, K                int
	ARow, ACol, BRow, CRow int
	A, B, C                []T
	Alpha, Beta            T
}

// Run computes the product. M, N and K must be positive. It cannot be preempted,
// so the caller divides a large product, as it must for the caches.
func (p *Product[T]) Run() {
	_ = p.A[(p.M-1)*p.ARow+(p.K-1)*p.ACol]
	_ = p.B[(p.K-1)*p.BRow+p.N-1]
	_ = p.C[(p.M-1)*p.CRow+p.N-1]
	multiply(p)
}

// A Transposition describes the M × N result D ← Alpha·X + Beta·Yᵀ. With
// Alpha = 0, X is not read. The assembly relies on the field order.
type Transposition[T Float] struct {
	M, N             int
	DRow, XRow, YRow int
	D, X, Y          []T
	Alpha, Beta      T
}

// Run computes the result. M and N must be positive.
func (t *Transposition[T]) Run() {
	_ = t.D[(t.M-1)*t.DRow+t.N-1]
	_ = t.Y[(t.N-1)*t.YRow+t.M-1]
	if t.Alpha != 0 {
		_ = t.X[(t.M-1)*t.XRow+t.N-1]
	}
	transpose(t)
}

// Combine sets dst ← a·x + b·y. Either x or y may be dst itself.
func Combine[T Float](dst []T, a T, x []T, b T, y []T) {
	combine(dst, a, x[:len(dst)], b, y[:len(dst)])
}

// Narrow sets dst ← a·x, rounded to float32.
func Narrow[T Float](dst []float32, a T, x []T) { narrow(dst, a, x[:len(dst)]) }

// AddWidened sets dst ← dst + a·x.
func AddWidened[T Float](dst []T, a T, x []float32) { addWidened(dst, a, x[:len(dst)]) }

// Dot returns Σ x[i]·y[i] over the length of x.
func Dot[T Float](x, y []T) T { return dot(x, y[:len(x)]) }

// Rotate sets (x, y) ← (c·x + s·y, c·y − s·x).
func Rotate[T Float](x, y []T, c, s T) { rotate(x, y[:len(x)], c, s) }

// A Reflector is the 3 × 3 matrix I − t·vᵀ, for v = (1, V1, V2) and
// t = (T0, T1, T2). The assembly relies on the field order.
type Reflector[T Float] struct{ V1, V2, T0, T1, T2 T }

// Apply multiplies n > 0 triples by r. Triple i starts at x[i·step], and its
// entries lie gap apart. Either step is 1, for three rows of a matrix, or gap
// is 1, for three columns. Triples may not overlap.
func (r *Reflector[T]) Apply(x []T, n, step, gap int) {
	_ = x[(n-1)*step+2*gap]
	reflect(r, x, n, step, gap)
}
