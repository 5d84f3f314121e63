// Package skew moves between skew matrices (aᵀ = −a) and rotations (rᵀr = I,
// det r = 1), by way of the planes and angles that the two share.
//
// In a suitable orthonormal basis Z, a skew matrix is block diagonal, with
// blocks [0 −θ; θ 0]. Its exponential is the rotation with the blocks
// [cos θ, −sin θ; sin θ, cos θ] in the same basis. Every rotation arises so, and
// its shortest logarithm is the one with all θ in [0, π].
//
// [Exp] and [Log] are the one-line forms, safe from any goroutine. A [Form]
// gives the planes and angles themselves, evaluates exp(t·a) for any t at the
// cost of one matrix product, and keeps its memory from one matrix to the next.
//
// # Method
//
// A skew matrix is reduced to tridiagonal form, and that to the singular value
// decomposition of a bidiagonal matrix of half the order (Ward and Gray, 1978).
// A rotation is reduced to its real Schur form or, if it is near the identity,
// through its skew part. Time is O(n³) and memory O(n²).
//
// # Accuracy
//
// With ε the precision of the element type and θ the largest angle, the error
// of Exp is a small multiple of n·ε·θ, beside the rounding of its diagonal. Log
// returns the exact logarithm of a rotation within a small multiple of n·ε of
// its input, for repeated angles and half turns too, and a tiny rotation keeps
// its relative accuracy. Near a half turn the logarithm itself is sensitive:
// rotations that differ by rounding may turn opposite ways.
//
// Inputs may be strided views and are never modified. On an error the
// destination is untouched.
package skew
