// Package json is the format of nested JSON arrays, alone or in an object.
package json

import (
	"bufio"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

var start = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*([-\d\[\]{"]|null|NaN|$))`)

// Format reads and writes JSON.
type Format struct{}

// Match looks for the start of an object, or of an array that can hold numbers.
func (Format) Match(head []byte) bool { return start.Match(head) }

// Read returns the one reading of a file.
func (Format) Read(in format.Source, opts format.Options) ([]format.Reading, error) {
	return format.Only(read(in, opts))
}

// resultKeys are the members of an object that can hold its matrix. The last
// counts only where there is no other, as it also reports on a tangent.
var resultKeys = []string{"frame", "frames", "tangent", "distances", "data", "distance"}

// A reader parses arrays of numbers as they stream by, which encoding/json
// does only at several allocations a number and with no line for its errors.
type reader struct {
	in    *bufio.Reader
	line  int
	token string // the current one, which is empty at the end of the file
	text  []byte
	err   error // the first; it also ends the file

	opts  format.Options
	store format.Store
	sizes []int // the length of the arrays at each depth, or 0 before the first has ended
}

func read(in format.Source, opts format.Options) (format.Array, error) {
	r := &reader{in: in.Reader, line: 1, opts: opts, store: format.NewStore(opts)}
	if r.advance(); r.token == "{" {
		r.object()
	} else {
		r.value(0)
	}
	if r.token != "" {
		r.fail("the file goes on after its matrix, with %s", lex.Excerpt(r.token))
	}
	if r.err != nil {
		return format.Array{}, r.err
	}
	a, err := format.ShapeOf(r.sizes)
	a.Data = r.store.Data()
	return a, err
}

func (r *reader) fail(format string, args ...any) {
	if r.err == nil {
		r.err = lex.ErrorAt(r.line, format, args...)
	}
	r.token = ""
}

func (r *reader) unexpected(want string) {
	if r.token == "" {
		r.fail("the file is cut off")
	}
	r.fail("JSON needs %s here, not %s", want, lex.Excerpt(r.token))
}

// advance reads a token: a punctuation mark, a string with its quotes, or a word.
func (r *reader) advance() {
	r.text = r.text[:0]
	for quoted, escaped, last := false, false, byte(0); r.err == nil; {
		c, err := r.in.ReadByte()
		if err != nil {
			if err != io.EOF {
				r.err = err
			}
			break
		}
		space, mark := c <= ' ' && c != 0, c == ',' || c == ':' || c == '[' || c == ']' || c == '{' || c == '}'
		if !quoted && (space || mark) && len(r.text) > 0 {
			r.in.UnreadByte()
			break
		}
		if c == '\r' || c == '\n' && last != '\r' {
			r.line++
		}
		if last = c; space && !quoted {
			continue
		}
		if r.text = append(r.text, c); mark && !quoted {
			break
		}
		quoted = quoted != (c == '"' && !escaped)
		escaped = c == '\\' && !escaped
		if len(r.text) > 1<<20 {
			r.fail("a value is longer than a megabyte")
		}
	}
	if r.token = ""; r.err == nil {
		r.token = string(r.text)
	}
}

// accept passes the current token if it is the given one.
func (r *reader) accept(token string) bool {
	if r.token != token {
		return false
	}
	r.advance()
	return true
}

// items calls f at each item of the array or object just opened, up to its
// closing bracket, and returns their number. A comma may follow the last.
func (r *reader) items(closing string, f func()) (n int) {
	for ; r.err == nil && r.token != closing; n++ {
		if f(); !r.accept(",") && r.token != closing {
			r.unexpected("a comma or " + closing)
		}
	}
	return n
}

// value reads a number, or an array whose parts all have the same shape.
func (r *reader) value(depth int) {
	if r.token != "[" || r.store.Len() > 0 && depth == len(r.sizes) {
		r.number(depth)
		return
	}
	if depth == len(r.sizes) {
		if r.sizes = append(r.sizes, 0); depth == 3 {
			r.fail("the arrays are nested more than 3 deep")
		}
	}
	r.advance()
	switch n := r.items("]", func() { r.value(depth + 1) }); {
	case n == 0:
		r.fail("the array is empty")
	case r.sizes[depth] == 0:
		r.sizes[depth] = n
	case r.sizes[depth] != n:
		r.fail("the array has %s, but the first has %d", lex.Plural(n, "item"), r.sizes[depth])
	}
	r.advance()
}

func (r *reader) number(depth int) {
	text, _ := lex.Unquote(strings.TrimSpace(lex.ToASCII(r.token)))
	x, _, ok := lex.Number(text)
	switch {
	case depth != len(r.sizes):
		r.unexpected("an array")
	case len(r.token) <= 1 && !ok:
		r.unexpected("a number")
	case !ok || strings.Contains(text, ","):
		r.fail("the entry %s", lex.Fault(text))
	default:
		if err := r.store.Add(x); err != nil {
			r.fail("%w", err)
		}
		r.advance()
	}
}

// object reads the one member that holds a matrix.
func (r *reader) object() {
	found := ""
	r.advance()
	r.items("}", func() {
		key, quoted := lex.Unquote(r.token)
		if !quoted {
			r.unexpected("a name in quotes")
		}
		if r.advance(); !r.accept(":") {
			r.unexpected("a colon")
		}
		switch {
		case !slices.Contains(resultKeys, key), key == "distance" && found != "":
			r.skip()
		case found != "" && found != "distance":
			r.fail("the object has both %q and %q", found, key)
		default:
			found, r.store, r.sizes = key, format.NewStore(r.opts), nil
			r.value(0)
		}
	})
	if found == "" {
		r.fail(`the object has no member "frame", "frames", "tangent" or "data"; save the matrix as an array of rows`)
	}
	r.advance()
}

// skip passes a value of any kind.
func (r *reader) skip() {
	for depth := 0; r.err == nil; {
		switch r.token {
		case "":
			r.unexpected("a value")
		case "[", "{":
			depth++
		case "]", "}":
			depth--
		}
		if r.advance(); depth <= 0 {
			return
		}
	}
}
