package lex

import (
	"bufio"
	"bytes"
	"io"
	"strings"
)

// maxLine bounds a line, so that a stream with no line end cannot fill the memory.
const maxLine = 1 << 28

// Lines reads text with any of the three line ends.
type Lines struct {
	scanner *bufio.Scanner
	number  int // of the last line read
	clean   int // bytes of the next line that are known to hold no line end
}

// NewLines returns the lines of in, which is UTF-8 or in a legacy code page.
func NewLines(in io.Reader) *Lines {
	r := &Lines{scanner: bufio.NewScanner(in)}
	r.scanner.Buffer(make([]byte, 1<<16), maxLine)
	r.scanner.Split(r.split)
	return r
}

func (r *Lines) split(data []byte, atEnd bool) (advance int, text []byte, err error) {
	i := r.clean
	for i < len(data) && data[i] != '\n' && data[i] != '\r' {
		i++
	}
	switch rest := data[i:]; {
	case len(data) == 0, !atEnd && (len(rest) == 0 || string(rest) == "\r"):
		r.clean = i
		return 0, nil, nil
	case bytes.HasPrefix(rest, []byte("\r\n")):
		advance = i + 2
	default:
		advance = min(i+1, len(data))
	}
	r.clean = 0
	return advance, data[:i], nil
}

// Next returns the next line, or io.EOF.
func (r *Lines) Next() (string, error) {
	if r.scanner.Scan() {
		r.number++
		return strings.TrimRight(ToASCII(r.scanner.Text()), " \t\f\x1a"), nil // DOS ends a file with 0x1a
	}
	switch err := r.scanner.Err(); err {
	case nil:
		return "", io.EOF
	case bufio.ErrTooLong:
		return "", ErrorAt(r.number+1, "the line is above the limit of %d bytes", maxLine)
	default:
		return "", err
	}
}

// Number returns the number of the last line read, counting from 1.
func (r *Lines) Number() int { return r.number }
