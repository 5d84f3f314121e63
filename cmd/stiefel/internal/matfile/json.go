package matfile

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
)

// resultKeys are the members of an object that can hold its matrix. The last
// counts only where there is no other, as it also reports on a tangent.
var resultKeys = []string{"frame", "frames", "tangent", "distances", "data", "distance"}

// A jsonReader parses arrays of numbers as they stream by, which encoding/json
// does only at several allocations a number and with no line for its errors.
type jsonReader struct {
	in    *bufio.Reader
	line  int
	token string // the current one, which is empty at the end of the file
	text  []byte
	err   error // the first; it also ends the file

	store
	sizes []int // the length of the arrays at each depth, or 0 before the first has ended
}

func readJSON(in *bufio.Reader, opts Options) (Array, error) {
	r := &jsonReader{in: in, line: 1, store: store{opts: opts}}
	if r.advance(); r.token == "{" {
		r.object()
	} else {
		r.value(0)
	}
	if r.token != "" {
		r.fail("the file goes on after its matrix, with %s", excerpt(r.token))
	}
	if r.err != nil {
		return Array{}, r.err
	}
	a, err := shapeOf(r.sizes)
	a.Data = r.data
	return a, err
}

func (r *jsonReader) fail(format string, args ...any) {
	if r.err == nil {
		r.err = errorAt(r.line, format, args...)
	}
	r.token = ""
}

func (r *jsonReader) unexpected(want string) {
	if r.token == "" {
		r.fail("the file is cut off")
	}
	r.fail("JSON needs %s here, not %s", want, excerpt(r.token))
}

// advance reads a token: a punctuation mark, a string with its quotes, or a word.
func (r *jsonReader) advance() {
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
func (r *jsonReader) accept(token string) bool {
	if r.token != token {
		return false
	}
	r.advance()
	return true
}

// items calls f at each item of the array or object just opened, up to its
// closing bracket, and returns their number. A comma may follow the last.
func (r *jsonReader) items(closing string, f func()) (n int) {
	for ; r.err == nil && r.token != closing; n++ {
		if f(); !r.accept(",") && r.token != closing {
			r.unexpected("a comma or " + closing)
		}
	}
	return n
}

// value reads a number, or an array whose parts all have the same shape.
func (r *jsonReader) value(depth int) {
	if r.token != "[" || r.count > 0 && depth == len(r.sizes) {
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
		r.fail("the array has %s, but the first has %d", plural(n, "item"), r.sizes[depth])
	}
	r.advance()
}

func (r *jsonReader) number(depth int) {
	c := unquote(trim(toASCII(r.token)))
	x, k := parseNumber(c.text)
	switch {
	case depth != len(r.sizes):
		r.unexpected("an array")
	case len(r.token) <= 1 && !k.number():
		r.unexpected("a number")
	case !k.number() || strings.Contains(c.text, ","):
		r.fail("the entry %s", c.fault())
	default:
		if err := r.add(x); err != nil {
			r.fail("%w", err)
		}
		r.advance()
	}
}

// object reads the one member that holds a matrix.
func (r *jsonReader) object() {
	found := ""
	r.advance()
	r.items("}", func() {
		key := unquote(r.token)
		if !key.quoted {
			r.unexpected("a name in quotes")
		}
		if r.advance(); !r.accept(":") {
			r.unexpected("a colon")
		}
		switch {
		case !slices.Contains(resultKeys, key.text), key.text == "distance" && found != "":
			r.skip()
		case found != "" && found != "distance":
			r.fail("the object has both %q and %q", found, key.text)
		default:
			found, r.store, r.sizes = key.text, store{opts: r.opts}, nil
			r.value(0)
		}
	})
	if found == "" {
		r.fail(`the object has no member "frame", "frames", "tangent" or "data"; save the matrix as an array of rows`)
	}
	r.advance()
}

// skip passes a value of any kind.
func (r *jsonReader) skip() {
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

// A Field is a member of a JSON object. Its value is an Array, a float64, an
// int, a bool, or a string of printable ASCII.
type Field struct {
	Name  string
	Value any
}

// WriteObject writes the fields as one JSON object.
func WriteObject(out io.Writer, fields []Field) error {
	w := bufio.NewWriter(out)
	w.WriteByte('{')
	for i, f := range fields {
		if i > 0 {
			w.WriteByte(',')
		}
		fmt.Fprintf(w, "\n  %q: ", f.Name)
		switch value := f.Value.(type) {
		case Array:
			writeJSON(w, value, "\n  ")
		case string:
			fmt.Fprintf(w, "%q", value)
		default:
			fmt.Fprint(w, value)
		}
	}
	w.WriteString("\n}\n")
	return w.Flush()
}

// writeJSON writes a row to a line. newline is a line end with the current indentation.
func writeJSON(w *bufio.Writer, a Array, newline string) {
	w.WriteByte('[')
	inner, items := newline+"  ", a.Rows
	if a.List {
		items = a.Count
	}
	for i := range items {
		if i > 0 {
			w.WriteByte(',')
		}
		if w.WriteString(inner); a.List {
			writeJSON(w, Array{1, a.Rows, a.Cols, a.At(i).Data, false}, inner)
			continue
		}
		w.WriteByte('[')
		writeRow(w, a.At(0).Row(i), ", ")
		w.WriteByte(']')
	}
	w.WriteString(newline + "]")
}
