package text

import (
	"regexp"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// A cell is one field of a line, without its quotes and padding.
type cell struct {
	text   string
	quoted bool
}

// A kind is what a cell holds.
type kind int

const (
	empty    kind = iota
	word          // a label, or part of a title
	missing       // NaN, Inf and their kin
	mangled       // meant as a number, but not one
	whole         // a number spelled with digits alone, as a label can be
	fraction      // any other number
)

func (k kind) number() bool { return k >= whole }

// maxCells bounds the cells of one line, which take more memory than its text.
const maxCells = 1 << 24

// split returns the cells of a line in dst's memory, without the empty ones at
// its end. The separator ' ' stands for any run of spaces and tabs. It stops
// at a comment, and one cell beyond maxCells.
func split(dst []cell, text string, separator byte) []cell {
	dst = dst[:0]
	for text = strings.TrimRight(text, "; \t"); text != "" && len(dst) <= maxCells; {
		field, rest, _ := cutField(text, separator)
		from := lex.QuoteEnd(field)
		if i := strings.IndexByte(field[from:], '#'); i >= 0 && isComment(field[from+i:]) {
			if before := trim(field[:from+i]); before == "" && len(dst) > 0 || unquote(before).kind().number() {
				field, rest = before, ""
			}
		}
		dst, text = append(dst, unquote(trim(field))), rest
	}
	for len(dst) > 0 && dst[len(dst)-1].text == "" {
		dst = dst[:len(dst)-1]
	}
	return dst
}

// cutField returns the first field of text, with its quotes, and what follows its separator.
func cutField(text string, separator byte) (field, rest string, found bool) {
	for text != "" && (text[0] == ' ' || text[0] == '\t' && separator != '\t') {
		text = text[1:]
	}
	from := lex.QuoteEnd(text)
	var length int
	if separator == ' ' {
		length = indexBlank(text[from:])
	} else {
		length = strings.IndexByte(text[from:], separator)
	}
	if length < 0 {
		return text, "", false
	}
	return text[:from+length], text[from+length+1:], true
}

func indexBlank(text string) int {
	for i := range len(text) {
		if text[i] <= ' ' && (text[i] == ' ' || text[i] == '\t') {
			return i
		}
	}
	return -1
}

func trim(text string) string { return strings.TrimSpace(text) }

func unquote(field string) (c cell) {
	c.text, c.quoted = lex.Unquote(field)
	return c
}

var (
	// sheetError matches the values of a spreadsheet that look like comments.
	sheetError  = regexp.MustCompile(`^#(N/A|NV|DIV/0!|NAME\?|[A-Z]{3,6}!)`)
	missingWord = regexp.MustCompile(`^(?i:[-+]?(nan(\(\w*\))?|inf|infinity|∞|1\.#\w+)|<?n/?a>?|null|none|missing|[-.?])$`)
	// numberLike matches digits among signs alone, and what starts as a decimal.
	numberLike = regexp.MustCompile(`^([^\pL\pN\[]*\pN([^\pL\]]|[eEdDij])*$|[-+]?\d*[.,]\d)`)
	// numberedWord matches dates, times, and the size that Julia prints above a matrix.
	numberedWord = regexp.MustCompile(`^(\d+×\d|\d+-\d+-\d+|\d+/\d+/\d+|\d\d?\.\d\d?\.\d{4}|\d{4}-\d\d$|\d+:\d\d)`)
)

func isComment(text string) bool {
	return strings.HasPrefix(text, "#") && !sheetError.MatchString(text) ||
		strings.HasPrefix(text, "%") || strings.HasPrefix(text, "//")
}

// maxMatched bounds the text that the patterns see, as they are slow.
const maxMatched = 256

func (c cell) kind() kind {
	switch _, k := parseNumber(c.text); {
	case c.text == "":
		return empty
	case k != mangled:
		return k
	case len(c.text) > maxMatched:
		if numberLike.MatchString(c.text[:maxMatched]) {
			return mangled
		}
	case missingWord.MatchString(c.text) || sheetError.MatchString(c.text):
		return missing
	case numberLike.MatchString(c.text) && !numberedWord.MatchString(c.text):
		return mangled
	}
	return word
}

// parseNumber reads a number. Anything else is mangled.
func parseNumber(text string) (float64, kind) {
	switch x, isWhole, ok := lex.Number(text); {
	case !ok:
		return 0, mangled
	case isWhole:
		return x, whole
	default:
		return x, fraction
	}
}
