// Package schur computes the real Schur form of a square matrix,
//
//	a = Z·T·Zᵀ,
//
// in which Z is orthogonal and T is upper triangular except for 2 × 2 blocks on
// its diagonal. Each real eigenvalue is a diagonal entry of T. Each conjugate pair
// is a block in the standard form [x b; c x] with b·c < 0, whose eigenvalues are x
// ± i·√(−b·c). The eigenvalues come in no particular order.
//
// [Decompose] allocates its results, and is safe for concurrent use. A [Form]
// keeps its memory from one matrix to the next, and gives the eigenvalues too.
//
// # Method
//
// Householder reflectors reduce a to Hessenberg form, and Francis's
// double-shift QR iteration reduces that to T, with exceptional shifts where
// it stalls. Time is O(n³) and memory O(n²).
//
// # Accuracy
//
// The result is the exact form of a matrix within a small multiple of n·ε·‖a‖ of
// a, where ε is the precision of the element type. The input is scaled by a power
// of two, so its entries may have any magnitude, but subnormal entries of T have
// reduced precision. The input is not balanced, since Z would then not be
// orthogonal: an eigenvalue far below ε·‖a‖ may be lost.
package schur
