package main

import (
	"fmt"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// series joins the items as a sentence does.
func series(items []string, conjunction string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

// A tally lists a few items by name, and counts the rest.
type tally struct {
	names []string
	count int
}

const mostNamed = 4

// add counts an item, whose name is asked for only if it may be shown.
func (t *tally) add(name func() string) {
	if t.count++; t.count <= mostNamed {
		t.names = append(t.names, name())
	}
}

func (t tally) String() string {
	const kept = mostNamed - 1
	if t.count > mostNamed {
		return series(append(t.names[:kept:kept], fmt.Sprint(t.count-kept, " more")), "and")
	}
	return series(t.names, "and")
}

func moment(t float64) string { return string(lex.AppendTime(nil, t)) }

// amount gives a number of bytes in megabytes or gigabytes.
func amount(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.2f GB", bytes/1e9)
}
