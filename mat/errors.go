package mat

import "github.com/orthoframe/orthoframe/internal/fault"

// The kinds of error, for use with errors.Is. The packages built on mat return them too.
var (
	// ErrShape is for sizes that do not fit each other, an empty or oversized
	// matrix, Data too short for its stride, or a matrix that should be symmetric.
	ErrShape = fault.ErrShape
	// ErrNonFinite is for a NaN or an Inf in the input.
	ErrNonFinite = fault.ErrNonFinite
	// ErrRange is for a result that overflows, or of which no digit would be right.
	ErrRange = fault.ErrRange
	// ErrSingular is for a matrix whose rank is too low for what was asked.
	ErrSingular = fault.ErrSingular
	// ErrNoConvergence is for an iteration that reached its limit.
	ErrNoConvergence = fault.ErrNoConvergence
)
