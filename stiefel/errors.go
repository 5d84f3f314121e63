package stiefel

import (
	"errors"

	"github.com/orthoframe/orthoframe/mat"
)

// The kinds of error, for use with errors.Is. Functions here also return
// [mat.ErrShape], [mat.ErrNonFinite], [mat.ErrRange] and [mat.ErrSingular].
var (
	// ErrNotOrthonormal is for a frame that is beyond the input tolerance.
	ErrNotOrthonormal = errors.New("not orthonormal")
	// ErrNotTangent is for a vector that is beyond the input tolerance.
	ErrNotTangent = errors.New("not tangent")
	// ErrNoPath is for square frames of opposite orientation, which no curve joins.
	ErrNoPath = errors.New("no path between the frames")
	// ErrParameter is for a bad beta, option, weight or parameter value.
	ErrParameter = errors.New("bad parameter")
	// ErrNoConvergence is for a method that found no answer. The report that
	// comes with it is filled in. It is the same value as [mat.ErrNoConvergence].
	ErrNoConvergence = mat.ErrNoConvergence
)
