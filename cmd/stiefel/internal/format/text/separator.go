package text

import (
	"slices"
	"strings"
)

// In separators, a comma comes after those that leave it free to be a decimal comma.
const separators = "\t;, "

// findSeparator returns the first separator that does about as well as any. In a
// mixed table it must uncover half as many numbers, since a later one may split
// text. In any other it must make as many rows, but for one title such as "Run 7".
func findSeparator(sample []line, mixed bool) byte {
	if slices.ContainsFunc(sample, func(l line) bool { return l.ruled }) {
		return '|'
	}
	var scores, joined [len(separators)]int
	for i := range separators {
		scores[i], joined[i] = rate(sample, separators[i], mixed)
	}
	best := max(slices.Max(scores[:]), 1)
	for i, score := range scores {
		if score == best || mixed && 2*score >= best || joined[i] == 0 && score > 1 && score+1 == best {
			return separators[i]
		}
	}
	for i := range separators { // there is no row, so find the cell to blame
		if len(sample) > 0 && strings.IndexByte(sample[len(sample)-1].text, separators[i]) >= 0 {
			return separators[i]
		}
	}
	return ' '
}

// rate scores a separator, and counts the cells in which it leaves another among the digits.
func rate(sample []line, separator byte, mixed bool) (score, joined int) {
	y := layout{separator: separator, mixed: mixed}
	isJoined := func(c cell) bool { return !c.quoted && strings.ContainsAny(c.text, separators) && c.kind() == mangled }
	used := false
	var cells []cell
	for _, l := range sample {
		l.text, l.tabs = strings.TrimRight(l.text, "; \t"), 0
		cells = y.cut(cells, l)
		s, splits := survey(cells), len(cells) > 1 || separator == ' ' || endsEmpty(l.text, separator)
		before := joined
		for _, c := range cells {
			if isJoined(c) {
				joined++
			}
		}
		switch {
		case mixed && splits:
			score += s.count(whole, fraction) - 2*(joined-before)
			used = true
		case !mixed && s.row() && joined == before:
			score++
			used = used || splits
			if separator == ',' && s.first == word && strings.Contains(cells[0].text, " ") { // as in "a 0,5"
				joined++
			}
		}
	}
	if !used {
		return 0, joined
	}
	return score, joined
}

func endsEmpty(text string, separator byte) bool { return text != "" && text[len(text)-1] == separator }
