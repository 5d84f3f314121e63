package format

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// Written is the name that a result has in a file of variables.
const Written = "result"

// MaxVariables is the most variables that a file may hold.
const MaxVariables = 1 << 16

// ErrManyVariables is the error for a file above that.
var ErrManyVariables = fmt.Errorf("the file is above the limit of %d variables", MaxVariables)

// A Variable is a named part of a file, as its header describes it.
type Variable struct {
	Name    string
	Sizes   []int
	Numeric bool // it holds numbers, if only complex or sparse ones
	Nested  bool // it may have matrices within it, as a struct does
	// Kind, if set, is what keeps it from being read, such as "a struct".
	// Advice then says what to save instead.
	Kind, Advice string
}

// The ranks of variables.
const (
	unlikely = iota
	possible // a single number, or something with a matrix within it
	likely   // a matrix
)

// Rank is how likely v is to be meant when none is named. It is not negative.
func (v Variable) Rank() int {
	switch {
	case !v.Numeric && !v.Nested || slices.Contains(v.Sizes, 0):
		return unlikely
	case v.Nested || !slices.ContainsFunc(v.Sizes, func(n int) bool { return n > 1 }):
		return possible
	}
	return likely
}

// Footprint returns about the bytes that it takes to keep v in a list.
func (v Variable) Footprint() int64 { return int64(512 + len(v.Name) + 16*len(v.Sizes)) }

// Blame returns err with the name of v, or nil if it is nil.
func (v Variable) Blame(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("variable %s: %w", quote(v.Name), err)
}

// Choose returns the index of the variable with the given name, or without one
// that of the only matrix. The variable can be read. Of several with one name, as
// save -append leaves them, the last counts, as it does for load.
func Choose(saved []Variable, name string) (int, error) {
	last := map[string]int{}
	for i, v := range saved {
		last[v.Name] = i
	}
	var all, found []Variable
	top := unlikely
	for i, v := range saved {
		if last[v.Name] == i {
			all, top = append(all, v), max(top, v.Rank())
		}
	}
	for _, v := range all {
		if name == "" && v.Rank() == top || name != "" && v.Name == name {
			found = append(found, v)
		}
	}
	switch {
	case len(all) == 0:
		return 0, errors.New("the file holds no variables")
	case len(found) == 0:
		return 0, fmt.Errorf("the file has no variable %s; it holds %s", quote(name), list(all))
	case len(found) > 1 && (top == unlikely || slices.ContainsFunc(found, func(v Variable) bool { return v.Nested })):
		return 0, fmt.Errorf("the file holds no matrix, only %s; save the matrix as a variable of its own", list(all))
	case len(found) > 1:
		return 0, fmt.Errorf("the file holds %d matrices: %s; pick one as FILE:NAME", len(found), list(found))
	case found[0].Kind != "":
		return 0, fmt.Errorf("variable %s is %s; %s", quote(found[0].Name), found[0].Kind, found[0].Advice)
	}
	return last[found[0].Name], nil
}

// quote gives a name as plain text, and whole if it is one that a user could type.
func quote(name string) string {
	const longest = 63 // in MATLAB
	if len(name) <= longest {
		return strconv.Quote(name)
	}
	return lex.Excerpt(name)
}

// list describes the first variables for a message.
func list(all []Variable) string {
	const most = 30
	var items []string
	for _, v := range all[:min(len(all), most)] {
		about := v.Kind
		if about == "" {
			var sizes []string
			for _, n := range v.Sizes {
				sizes = append(sizes, strconv.Itoa(n))
			}
			about = strings.Join(sizes, " × ")
			if about == "" {
				about = "a number"
			}
		}
		items = append(items, fmt.Sprintf("%s (%s)", quote(v.Name), about))
	}
	if len(all) > most {
		items = append(items, fmt.Sprintf("and %d more", len(all)-most))
	}
	return strings.Join(items, ", ")
}

// ShapeOfPages is ShapeOf for MATLAB and Octave, whose lists are n × p × K.
func ShapeOfPages(sizes []int) (Array, error) {
	if len(sizes) == 3 {
		sizes = []int{sizes[2], sizes[0], sizes[1]}
	}
	return ShapeOf(sizes)
}
