// Package stiefel is the geometry of orthonormal frames: the Stiefel manifold
// St(n,p) of n × p matrices U with UᵀU = I, for any 1 ≤ p ≤ n.
//
// A geodesic is a locally shortest curve of frames. The exponential, [Exp], follows
// the one with a given initial velocity for unit time. The logarithm, [Log], is its
// inverse: the initial velocity of the shortest geodesic from one frame to another.
// Distances, means and interpolants are built on those two.
//
// # Metrics
//
// A tangent at U is an n × p matrix Δ = UA + QB, where A = UᵀΔ is skew and the
// columns of Q are orthonormal and orthogonal to U. A turns the frame within its
// span, and B moves the span. The metric β > 0 weighs the two:
//
//	‖Δ‖² = β‖A‖² + ‖B‖²
//
// β = ½ is the [Canonical] metric and β = 1 the [Euclidean] one. Other libraries
// write α = 1/(2β) − 1. In formulas, E is the first p columns of the identity,
// and a norm without a subscript is the Frobenius norm.
//
// Where only the span of a frame matters, [NewGrassmann] gives the same methods
// on subspaces. Options.Complex makes frames complex, and [Manifold.WithMass] makes
// them orthonormal in a mass matrix.
//
// # Calls
//
// [Exp], [Log], [Distance] and [Nearest] are one-line forms, safe from any
// goroutine. For repeated work, for options and for everything else, make a
// [Manifold]: it keeps its scratch memory, so repeated calls do not allocate.
//
// A method's destination comes first, and may be one of the inputs; it may not
// overlap one in any other way. Inputs may be strided views, and are never
// modified. The same call on the same build and CPU gives the same bits,
// whatever came before it.
//
// # Errors
//
// A nil error means a right answer, and after an error the destination is
// untouched. A frame or a tangent that is slightly off, as one read from a file
// is, is taken as the nearest exact one; see Options.InputTolerance.
//
// Between distant frames there are several geodesics. Log returns the shortest
// that it finds. [Report] says whether that is proven to be the shortest of all,
// and if not, how much shorter a path could be.
//
// # Accuracy
//
// With the default tolerance, the geodesic of a logarithm ends within about ten
// times that tolerance of its target, and more in proportion to β above 10. The
// error of Exp is a small multiple of the precision times the tangent's length,
// and times β where that is above 1.
//
// # Source
//
// S. Mataigne, R. Zimmermann and N. Miolane, "An efficient algorithm for the
// Riemannian logarithm on the Stiefel manifold for a family of Riemannian
// metrics", SIAM J. Matrix Anal. Appl. 46(2), 2025.
package stiefel
