package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// The kinds of error, for use with errors.Is. Functions here also return
// [mat.ErrShape], [mat.ErrNonFinite], [mat.ErrRange] and [mat.ErrSingular].
var (
	// ErrNotOrthonormal is for a frame that is beyond the input tolerance.
	ErrNotOrthonormal = fault.ErrNotOrthonormal
	// ErrNotTangent is for a vector that is beyond the input tolerance.
	ErrNotTangent = fault.ErrNotTangent
	// ErrNoPath is for square frames of opposite orientation, which no curve joins.
	ErrNoPath = fault.ErrNoPath
	// ErrParameter is for a bad beta, option, weight or parameter value.
	ErrParameter = fault.ErrParameter
	// ErrBusy is for a call on a Manifold or a Geodesic that another call is using.
	// Each goroutine needs its own.
	ErrBusy = fault.ErrBusy
	// ErrNoConvergence is for a method that found no answer. The report that
	// comes with it is filled in. It is the same value as [mat.ErrNoConvergence].
	ErrNoConvergence = mat.ErrNoConvergence
)
