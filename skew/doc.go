// Package skew computes the exponential of a skew-symmetric matrix (aᵀ = −a),
// which is a rotation (rᵀr = I, det r = 1), and the logarithm of a rotation. Both
// come from the planes in which the rotation acts and its angle in each.
//
// In a suitable orthonormal basis Z, a skew matrix is block diagonal, with blocks
// [0 −θ; θ 0]. Its exponential is the rotation with the blocks [cos θ, −sin θ; sin
// θ, cos θ] in the same basis. Every rotation has this form, and its shortest
// logarithm is the one with all θ in [0, π].
//
// [Exp] and [Log] allocate their results, and are safe for concurrent use. A
// [Form] gives the planes and angles themselves, evaluates exp(t·a) for any t at
// the cost of one matrix product, and keeps its memory from one matrix to the
// next.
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
// With ε the precision of the element type and θ the largest angle, the error of
// Exp is a small multiple of n·ε·θ, plus the rounding of the result's diagonal
// entries. Log returns the exact logarithm of a rotation within a small multiple
// of n·ε of its input, for repeated angles and half turns (angles of π) too, and a
// tiny rotation keeps its relative accuracy. Near a half turn the logarithm itself
// is sensitive: rotations that differ by rounding may get the angles π and −π in
// the same plane.
//
// Inputs may be strided views and are never modified. On an error the
// destination is untouched.
package skew
