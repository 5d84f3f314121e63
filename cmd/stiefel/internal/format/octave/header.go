package octave

import (
	"regexp"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// A header is what the keywords say of a variable.
type header struct {
	name, kind string
	sizes      []int
	byColumns  bool
	nonzeros   int // of a sparse matrix
	length     int // of a string, or the number of fields of a struct
}

const maxAxes = 64

// header reads up to the entries of a variable, or to the next one.
func (s *scanner) header() (h header) {
	size := func(text string) int {
		n, ok := lex.Size(text)
		if !ok {
			s.err = lex.ErrorAt(s.lines.Number(), "%s is not a size", lex.Excerpt(text))
		} else if len(h.sizes) >= maxAxes {
			s.err = lex.ErrorAt(s.lines.Number(), "the variable has more than %d sizes", maxAxes)
		}
		return n
	}
	for wrapped := false; s.err == nil && !h.endsAt(s); {
		switch s.key {
		case "name":
			if !wrapped {
				h.name = s.value
			}
		case "type":
			h.kind = strings.TrimPrefix(s.value, "global ")
			if h.kind == "lazy_index" { // as find returns it; the next variable is its value
				h.kind, wrapped = "", true
			}
		case "rows", "columns":
			h.sizes = append(h.sizes, size(s.value))
		case "size": // of a permutation
			h.sizes = []int{size(s.value), size(s.value)}
		case "nnz":
			h.nonzeros = size(s.value)
		case "length":
			h.length = size(s.value)
		case "ndims":
			axes := size(s.value)
			h.byColumns = true
			if s.err == nil {
				s.advance()
			}
			for field := range strings.FieldsSeq(s.text) {
				h.sizes = append(h.sizes, size(field))
				if s.err != nil {
					break
				}
			}
			if len(h.sizes) != axes {
				s.err = lex.ErrorAt(s.lines.Number(), "the line should have the %d sizes of an array", axes)
			}
		}
		if s.err == nil {
			s.advance()
		}
	}
	return h
}

// endsAt reports whether the current line is past the header. A function handle
// has its code first, and then the number of variables that it has captured.
func (h header) endsAt(s *scanner) bool {
	return h.kind != "" && (s.atVariable() || s.key == "" && h.kind != "function handle")
}

// parts returns how many of the variables that follow are inside this one.
func (h header) parts() int64 {
	switch {
	case h.kind == "struct", h.kind == "scalar struct", h.kind == "class", h.kind == "function handle" && h.sizes == nil:
		return int64(h.length)
	case h.kind == "cell", h.kind == "function handle": // a handle to a subfunction lists its parents as a cell
		count := int64(1)
		for _, n := range h.sizes {
			count = min(count*int64(n), format.MaxEntries)
		}
		return count
	}
	return 0
}

var fullType = regexp.MustCompile(`^((float |(float )?complex |u?int\d+ |bool |null_)?(matrix|scalar)|bool)$`)

// variable describes h. With sparse, one that is saved without its zeros can be read.
func (h header) variable(sparse bool) format.Variable {
	v := format.Variable{Name: h.name, Sizes: h.sizes, Numeric: true}
	switch has := func(word string) bool { return strings.Contains(h.kind, word) }; {
	case fullType.MatchString(h.kind), sparse && h.isSparse():
	case has("sparse"):
		v.Kind, v.Advice = "a sparse matrix", "save full(U)"
	case has("diagonal"):
		v.Kind, v.Advice = "a diagonal matrix", "save full(U)"
	case has("permutation"):
		v.Kind, v.Advice = "a permutation matrix", "save full(U)"
	case has("range"):
		v.Kind, v.Advice, v.Sizes = "a range", "save x(:)", []int{3} // its base, limit and step
	default:
		v.Kind, v.Advice, v.Numeric = "of the type "+lex.Excerpt(h.kind), "save the matrix as a variable of its own", false
		v.Nested = h.parts() > 0 && h.kind != "function handle"
	}
	return v
}
