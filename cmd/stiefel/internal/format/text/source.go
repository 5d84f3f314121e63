package text

import (
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/printed"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// A line is a line of text that is neither blank nor a comment.
type line struct {
	text    string
	number  int
	marks   int    // how many frame marks came before it
	tabs    int    // at its end, which text lacks
	comment string // the last one since the line before
}

// frameMark is the comment that starts each matrix of a list.
var frameMark = regexp.MustCompile(`^# frame (\d+) of (\d+)[,;\s]*$`)

// A source yields the lines of a text file, and keeps count of its frame marks.
type source struct {
	*lex.Lines
	records       bool // a quoted cell may hold line ends
	marks, served int  // frame marks so far, and before the last line
	fromFirst     bool // the first mark is that of frame 1
	frame, total  int  // of the last mark
}

func (s *source) line() (line, error) {
	for comment := ""; ; {
		text, err := s.Next()
		if err != nil {
			return line{}, err
		}
		isNumber := text != "" && ('0' <= text[0] && text[0] <= '9' || text[0] == '-') // as most lines start
		if !isNumber && isComment(strings.TrimLeft(text, " \t")) {
			comment = strings.TrimLeft(text, " \t")
			s.noteMark(comment)
		} else if isNumber || strings.TrimLeft(text, ",; \t") != "" {
			l := line{text, s.Number(), s.marks, s.EndingTabs(), comment}
			if s.served = s.marks; s.records && endsInQuote(text) {
				return s.complete(l)
			}
			return l, nil
		}
	}
}

func (s *source) noteMark(comment string) {
	if m := frameMark.FindStringSubmatch(comment); m != nil {
		s.frame, _ = strconv.Atoi(m[1])
		s.total, _ = strconv.Atoi(m[2])
		if s.marks++; s.marks == 1 {
			s.fromFirst = s.frame == 1
		}
	}
}

// checkWhole refuses, at the end of the file, a list that lacks its last frames.
func (s *source) checkWhole() error {
	if s.fromFirst && (s.frame != s.total || s.served != s.marks) {
		return lex.ErrorAt(s.Number(), "the file is cut off: it ends at frame %d of %d", s.frame, s.total)
	}
	return nil
}

// sample returns the first lines, from which the layout is judged.
func (s *source) sample() (lines []line, err error) {
	previous := ""
	for size := 0; len(lines) < 200 && (len(lines) < 5 || size < 1<<20); {
		l, err := s.line()
		if err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		}
		if err := printed.Check(previous, l.text); err != nil {
			return nil, lex.ErrorAt(l.number, "%w", err)
		}
		lines, size, previous = append(lines, l), size+len(l.text), l.text
	}
	return lines, nil
}
