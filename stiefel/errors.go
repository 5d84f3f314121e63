package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// An Error is what the functions here return, for use with errors.As. Its field
//
//	Arguments []Argument
//
// lists the arguments that its message names, in order. Its method
//
//	Describe(name func(Argument) string) string
//
// returns the message with the caller's own names for them, such as those of files.
type Error = fault.Error

// An Argument is a parameter that an [Error] names. Its fields are
//
//	Name  string // as in the signature, such as "points"
//	Index int    // of an element in that list, or −1 for the whole argument
type Argument = fault.Argument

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
