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

// An Argument is a parameter of a call that a message names.
type Argument struct {
	Name  string
	Index int // of an element in a list, or −1 for the whole
}

// Whole returns the argument of that name.
func Whole(name string) Argument { return Argument{name, -1} }

// Item returns an element of a list.
func Item(name string, index int) Argument { return Argument{name, index} }

// String returns the argument as Go writes it.
func (a Argument) String() string {
	if a.Index < 0 {
		return a.Name
	}
	return a.Name + "[" + strconv.Itoa(a.Index) + "]"
}

// A Subject opens a message with a package and one of its arguments, as in "schur: a".
type Subject string

// Argument returns what the subject names.
func (s Subject) Argument() Argument { return Whole(string(s[prefix(string(s)):])) }

// prefix returns the length of a package's name and its colon at the start of a text.
func prefix(text string) int {
	for i := 0; i+1 < len(text) && text[i] != ' '; i++ {
		if text[i] == ':' {
			return i + 2
		}
	}
	return 0
}

// An Error is a message, in pieces of text between the arguments that it names.
type Error struct {
	Arguments []Argument

	texts []string // one more than the arguments
	kind  error
}

func (e *Error) Error() string { return e.texts[0] + e.rest(Argument.String) }

// Unwrap returns the kind of the error.
func (e *Error) Unwrap() error { return e.kind }

// Describe returns the message without its package, and with the caller's name for each argument.
func (e *Error) Describe(name func(Argument) string) string {
	return e.texts[0][prefix(e.texts[0]):] + e.rest(name)
}

func (e *Error) rest(name func(Argument) string) (text string) {
	for i, argument := range e.Arguments {
		text += name(argument) + e.texts[i+1]
	}
	return text
}

// New returns an error that errors.Is matches with kind. Its text is the parts
// joined: strings, subjects, arguments, ints, and float64s to three digits.
func New(kind error, parts ...any) error {
	e := &Error{kind: kind, texts: []string{""}}
	e.add(parts)
	return e
}

func (e *Error) add(parts []any) {
	for _, part := range parts {
		text := &e.texts[len(e.texts)-1]
		switch part := part.(type) {
		case string:
			*text += part
		case int:
			*text += strconv.Itoa(part)
		case float64:
			*text += strconv.FormatFloat(part, 'g', 3, 64)
		case Subject:
			*text += string(part[:prefix(string(part))])
			e.Arguments, e.texts = append(e.Arguments, part.Argument()), append(e.texts, "")
		case Argument:
			e.Arguments, e.texts = append(e.Arguments, part), append(e.texts, "")
		default:
			panic("fault: a part has no text")
		}
	}
}

// wrap returns a copy of err that unwraps to it.
func wrap(err error) *Error {
	if e, ours := err.(*Error); ours {
		return &Error{append([]Argument(nil), e.Arguments...), append([]string(nil), e.texts...), err}
	}
	return &Error{texts: []string{err.Error()}, kind: err}
}

// Wrap returns err with the parts added to its text.
func Wrap(err error, parts ...any) error {
	e := wrap(err)
	e.add(parts)
	return e
}

// Rename returns err with another argument wherever it names the given one.
func Rename(err error, name string, to Argument) error {
	e := wrap(err)
	for i, argument := range e.Arguments {
		if argument.Name == name {
			e.Arguments[i] = to
		}
	}
	return e
}
