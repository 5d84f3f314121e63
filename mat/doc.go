// Package mat holds the library's matrix type and the dense linear algebra on
// it: sums, products, four factorisations and the exponential, for float32 and
// float64.
//
// # Matrices
//
// A [Dense] is a row-major view, passed by value like a slice. [New], [Identity]
// and [FromRows] make one, and a literal wraps data that you already have:
//
//	a := mat.Dense[float64]{Rows: 2, Cols: 3, Stride: 3, Data: data}
//
// [Dense.Row] and [Dense.View] share storage with their matrix; [Dense.Clone]
// and [Dense.Transpose] copy it. [Dense.String] lays it out for reading.
//
// # Arguments
//
// The destination comes first, has its shape already, and may overlap an input.
// Any argument may be a strided view. Inputs are never modified, and on an error
// neither is the destination. The same call on the same build and CPU gives the
// same bits, whatever came before it.
//
// [Copy], [Combine], [Mul] and [TMul] write straight to the destination and
// allocate nothing, but for one block of 32 KB in a large product. They go by way
// of a temporary matrix if the destination shares or interleaves its storage with
// an input, if a view is a narrow part of its matrix, or if overflow is near.
// Copy and Combine need none for a destination that is the input itself.
//
// # Factorisations
//
// The zero values of [QR], [LU], [SymEigen] and [SVD] are ready for Factorize.
// Each keeps its memory, so that work on another matrix, with no more rows or
// columns, allocates nothing. Results such as [QR.R] and [SVD.Values] are views
// of that memory: read them before the next Factorize, or copy them. After a
// failed Factorize they are empty. A factorisation serves one goroutine at a
// time, and must not be copied once used.
//
// Factors are exact for a matrix within a small multiple of n·ε·‖a‖ of a, where
// n is the larger size and ε is 2⁻⁵² or, in float32, 2⁻²³. For [LU] that is
// multiplied by the growth of the pivots, which is rarely large. Very large and
// very small input is scaled by a power of two, so it is served as well as any.
//
// # Errors
//
// Bad data gives an error, never a panic or a NaN. It matches one of this
// package's Err values under errors.Is, and its text says which argument was
// wrong and how. Only an index or a size out of range panics, as with slices,
// and so does a bad Stride in a method of [Dense] that cannot return an error.
package mat
