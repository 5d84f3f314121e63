package lex

import (
	"bufio"
	"regexp"
	"strconv"
	"strings"
)

var respell = strings.NewReplacer(",", ".", "d", "e", "D", "e")

// bareExponent matches a number whose exponent has three digits, for which
// Fortran drops the letter.
var bareExponent = regexp.MustCompile(`^([-+]?\d*\.\d+)([-+][1-9]\d\d)$`)

// Number reads a finite decimal number, with a point or a comma, and with
// e or Fortran's D before its exponent, or as 1.0-120. It is whole if it has
// neither a mark nor an exponent.
func Number(text string) (x float64, whole, ok bool) {
	whole, foreign := true, false
	for i := range len(text) {
		switch c := text[i]; {
		case '0' <= c && c <= '9', c == '-', c == '+':
		case c == '.', c == 'e', c == 'E':
			whole = false
		case c == ',', c == 'd', c == 'D':
			whole, foreign = false, true
		default: // ParseFloat would also take NaN, hexadecimal and underscores
			return 0, false, false
		}
	}
	if foreign {
		text = respell.Replace(text)
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil && !foreign {
		if m := bareExponent.FindStringSubmatch(text); m != nil {
			x, err = strconv.ParseFloat(m[1]+"e"+m[2], 64)
		}
	}
	if err != nil {
		return 0, false, false
	}
	return x, whole, true
}

// Size reads a size that a header declares. One beyond int is as good as any
// other that is above the limit.
func Size(digits string) (int, bool) {
	n, err := strconv.ParseUint(digits, 10, 31)
	return int(n), err == nil || n > 0
}

// QuoteEnd returns the length of the quoted string that starts text, or 0.
func QuoteEnd(text string) int {
	if text == "" || text[0] != '"' && text[0] != '\'' {
		return 0
	}
	for i := 1; i < len(text); i++ {
		if text[i] != text[0] {
			continue
		}
		if i++; i == len(text) || text[i] != text[0] { // a doubled quote stands for itself
			return i
		}
	}
	return 0
}

// Unquote returns a field that is one quoted string without its quotes and
// padding, and any other as it is.
func Unquote(field string) (text string, quoted bool) {
	if field != "" && QuoteEnd(field) == len(field) {
		return strings.TrimSpace(field[1 : len(field)-1]), true
	}
	return field, false
}

// WriteRow writes numbers with the separator between them.
func WriteRow(w *bufio.Writer, row []float64, separator string) {
	for j, x := range row {
		if j > 0 {
			w.WriteString(separator)
		}
		WriteNumber(w, x)
	}
}

// WriteNumber writes the shortest digits that read back as x.
func WriteNumber(w *bufio.Writer, x float64) {
	w.Write(strconv.AppendFloat(w.AvailableBuffer(), x, 'g', -1, 64))
}
