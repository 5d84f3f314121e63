package format

// A Sparse is a real matrix as a list of its entries, in any order. Entries at one place add up.
// Both triangles of a symmetric matrix are listed.
type Sparse struct {
	Rows, Cols int
	Entries    []Entry
}

// An Entry is a value of a sparse matrix, with its place, counted from 0.
type Entry struct {
	Row, Col int32
	Value    float64
}
