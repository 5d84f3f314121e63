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
// A function writes its result to its first argument, the destination, which the
// caller allocates in the right shape. It may overlap an input.
// Any argument may be a strided view. Inputs are never modified, and on an error
// neither is the destination. The same call on the same build and CPU gives the
// same bits, whatever came before it.
//
// [Copy], [Combine], [Mul] and [TMul] normally write straight to the destination
// and allocate nothing, except for one block of 32 KB in a large product. They
// allocate a temporary matrix if the destination's storage overlaps or is
// interleaved with an input's, if a view has far fewer columns than its stride, or
// if the result might overflow. Copy and Combine need no temporary when the
// destination is exactly one of the inputs.
//
// # Factorisations
//
// The zero values of [QR], [LU], [SymEigen] and [SVD] are ready for Factorize.
// Each keeps its memory, so that work on another matrix, with no more rows or
// columns, allocates nothing. Results such as [QR.R] and [SVD.Values] are views
// of that memory: read them before the next Factorize, or copy them. After a
// failed Factorize they are empty. A factorisation is not safe for concurrent
// use, and must not be copied once used.
//
// The factorisations are backward stable: the factors are exact for a matrix that
// differs from a by a small multiple of n·ε·‖a‖, where n is the larger dimension
// and ε is 2⁻⁵² or, in float32, 2⁻²³. For [LU] that bound is multiplied by the
// growth factor of the elimination, which is rarely large. Very large and very
// small input is scaled by a power of two first, so it loses no accuracy.
//
// # Errors
//
// Bad data gives an error, never a panic or a NaN. It matches one of this
// package's Err values under errors.Is, and its text says which argument was
// wrong and how. Only an index or a size out of range panics, as with slices,
// and so does a bad Stride in a method of [Dense] that cannot return an error.
package mat
