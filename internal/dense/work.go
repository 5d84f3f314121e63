package dense

// Work lends scratch memory and runs products. Its zero value is ready, and it
// serves one goroutine at a time.
//
// Scratch is a stack: a function takes what it needs and gives it all back with
//
//	defer w.Release(w.Mark())
//
// Memory is kept, so the same calls made again allocate nothing.
type Work[T Float] struct {
	chunks [][]T
	top    Mark
	panel  []T // a block of B, packed for a large product
	team   *team[T]
}

// A Mark is a height of the scratch stack.
type Mark struct{ chunk, used int }

// Mark returns the present height.
func (w *Work[T]) Mark() Mark { return w.top }

// Release gives back everything taken since the mark.
func (w *Work[T]) Release(m Mark) { w.top = m }

const (
	line       = 16   // elements that keep every loan on a cache line of its own
	leastChunk = 1024 // spares small problems an allocation for each loan
)

// Vector lends n elements. Their contents are arbitrary.
func (w *Work[T]) Vector(n int) []T {
	size := (n + line - 1) &^ (line - 1)
	for w.top.chunk < len(w.chunks) && w.top.used+size > len(w.chunks[w.top.chunk]) {
		w.top = Mark{w.top.chunk + 1, 0}
	}
	if w.top.chunk == len(w.chunks) {
		w.chunks = append(w.chunks, make([]T, max(size, leastChunk)))
	}
	start := w.top.used
	w.top.used += size
	return w.chunks[w.top.chunk][start : start+n : start+n]
}

// Matrix lends a matrix without gaps between its rows. Its contents are arbitrary.
func (w *Work[T]) Matrix(rows, cols int) Matrix[T] {
	return Matrix[T]{rows, cols, w.Vector(rows * cols), cols}
}

// Clone lends a copy of x.
func (w *Work[T]) Clone(x Matrix[T]) Matrix[T] {
	m := w.Matrix(x.Rows, x.Cols)
	m.Copy(x)
	return m
}

// Reserved returns the number of elements held.
func (w *Work[T]) Reserved() int {
	total := len(w.panel)
	for _, chunk := range w.chunks {
		total += len(chunk)
	}
	return total
}
