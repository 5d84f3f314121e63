// Package json is the format of nested JSON arrays, alone or in an object.
package json

import (
	"bufio"
	"io"
	"math"
	"regexp"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/stamp"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

var start = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*([-\d\[\]{"]|null|NaN|$))`)

// Format reads and writes JSON.
type Format struct{}

// Match looks for the start of an object, or of an array that can hold numbers.
func (Format) Match(head []byte) bool { return start.Match(head) }

// Read returns the one reading of a file.
func (Format) Read(in format.Source, opts format.Options) ([]format.Reading, error) {
	r := &reader{in: in.Reader, line: 1, opts: opts, store: format.NewStore(opts), stampColumn: opts.Selection.StampColumn()}
	var reading format.Reading
	r.advance()
	if r.token == "{" {
		reading = r.object()
	} else {
		r.value(0)
		reading.Array = r.array()
	}
	if r.token != "" {
		r.fail("the file goes on after its matrix, with %s", lex.Excerpt(r.token))
	}
	if r.err != nil {
		return nil, r.err
	}
	return []format.Reading{reading}, nil
}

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

	column, stampColumn int // of the current entry, and of the times if their stamps are wanted
	stamps              []stamp.Stamp
}

// restart forgets the value that was last read.
func (r *reader) restart() { r.store, r.sizes, r.stamps = format.NewStore(r.opts), nil, nil }

// array returns the value that was last read.
func (r *reader) array() format.Array {
	a, err := format.ShapeOf(r.sizes)
	if err != nil {
		r.fail("%w", err)
	}
	a.Data, a.TimeColumn = r.store.Data(), r.stamps
	return a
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
		last = c
		if space && !quoted {
			continue
		}
		r.text = append(r.text, c)
		if mark && !quoted {
			break
		}
		quoted = quoted != (c == '"' && !escaped)
		escaped = c == '\\' && !escaped
		if len(r.text) > 1<<20 {
			r.fail("a value is longer than a megabyte")
		}
	}
	r.token = ""
	if r.err == nil {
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
		f()
		if !r.accept(",") && r.token != closing {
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
		r.sizes = append(r.sizes, 0)
		if depth == 3 {
			r.fail("the arrays are nested more than 3 deep")
		}
	}
	r.advance()
	r.column = 0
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
	x, text, ok := r.entry(r.token, depth > 1 && r.column == r.stampColumn, &r.stamps)
	r.column++
	switch {
	case depth != len(r.sizes):
		r.unexpected("an array")
	case r.token == "{":
		r.fail(`an entry is an object, as from pandas' orient="records"; save the matrix as an array of rows, with orient="values"`)
	case len(r.token) <= 1 && !ok:
		r.unexpected("a number")
	case !ok:
		r.fail("the entry %s", lex.Fault(text))
	default:
		if err := r.store.Add(x); err != nil {
			r.fail("%w", err)
		}
		r.advance()
	}
}

// entry is number for a cell of a table, which may be a gap if columns are
// selected. A time may also be a date, and its stamp is appended to stamps.
func (r *reader) entry(token string, isTime bool, stamps *[]stamp.Stamp) (x float64, text string, ok bool) {
	x, text, ok = number(token)
	if !ok && token != "" && !r.opts.Selection.IsEmpty() && lex.IsGap(text) {
		x, ok = math.NaN(), true
	}
	if !isTime {
		return x, text, ok
	}
	s, _ := stamp.Parse(text)
	if s.IsDate() {
		x, ok = s.Float(), true
	}
	if r.err == nil && !r.opts.Dry {
		*stamps = append(*stamps, s)
		r.err = r.opts.Budget.Take(format.StampSize, format.ForNumbers)
	}
	return x, text, ok
}

// number returns the value of a token, which may be in quotes, and its text.
func number(token string) (x float64, text string, ok bool) {
	text, _ = lex.Unquote(strings.TrimSpace(lex.ToASCII(token)))
	x, _, ok = lex.Number(text)
	return x, text, ok && !strings.Contains(text, ",")
}

// members calls f at the value of each member of an object, and passes the object.
func (r *reader) members(f func(name string)) {
	r.advance()
	r.items("}", func() {
		name, quoted := lex.Unquote(r.token)
		if !quoted && !strings.HasPrefix(r.token, `"`) {
			r.unexpected("a name in quotes")
		}
		r.advance()
		if !r.accept(":") {
			r.unexpected("a colon")
		}
		f(name)
	})
	r.advance()
}

// skip passes a value of any kind, and returns the start of it without spaces.
func (r *reader) skip() (start string) {
	for depth := 0; r.err == nil; {
		switch r.token {
		case "":
			r.unexpected("a value")
		case "[", "{":
			depth++
		case "]", "}":
			depth--
		}
		if len(start) < 100 {
			start += r.token
		}
		r.advance()
		if depth <= 0 {
			break
		}
	}
	return start
}
