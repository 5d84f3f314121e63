package lex

import (
	"fmt"
	"strconv"
	"strings"
)

// ErrorAt returns an error that names its line.
func ErrorAt(line int, format string, args ...any) error {
	return fmt.Errorf("line %d: %w", line, fmt.Errorf(format, args...))
}

// Fault says why text is not a number.
func Fault(text string) string {
	if text == "" {
		return "is empty"
	}
	return fmt.Sprintf("is %s, which is not a finite number", Excerpt(text))
}

// Excerpt quotes text for a message.
func Excerpt(text string) string {
	const most = 40
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "…"
	}
	return strconv.Quote(text)
}

// Plural returns a count with its noun.
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
