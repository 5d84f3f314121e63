// Package fault builds the library's errors without fmt, which would double
// the size of a small program.
package fault

import (
	"errors"
	"strconv"
)

// The kinds that several packages share. Packages mat and stiefel export them.
var (
	ErrShape         = errors.New("wrong shape")
	ErrNonFinite     = errors.New("NaN or Inf")
	ErrRange         = errors.New("out of range")
	ErrSingular      = errors.New("singular matrix")
	ErrNoConvergence = errors.New("no convergence")

	ErrNotOrthonormal = errors.New("not orthonormal")
	ErrNotTangent     = errors.New("not tangent")
	ErrNoPath         = errors.New("no path between the frames")
	ErrBusy           = errors.New("in use by another goroutine")
	ErrParameter      = errors.New("bad parameter")
)

type fault struct {
	kind error
	text string
}

func (f *fault) Error() string { return f.text }
func (f *fault) Unwrap() error { return f.kind }

// New returns an error that errors.Is matches with kind. Its text is the parts
// joined: strings, ints, and float64s to three digits.
func New(kind error, parts ...any) error {
	var text []byte
	for _, part := range parts {
		switch part := part.(type) {
		case string:
			text = append(text, part...)
		case int:
			text = strconv.AppendInt(text, int64(part), 10)
		case float64:
			text = strconv.AppendFloat(text, part, 'g', 3, 64)
		default:
			panic("fault: a part is not a string, an int or a float64")
		}
	}
	return &fault{kind, string(text)}
}

// Wrap returns err with the parts added to its text.
func Wrap(err error, parts ...any) error {
	return &fault{err, err.Error() + New(nil, parts...).Error()}
}
