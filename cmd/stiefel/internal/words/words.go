// Package words spells lists, sizes and numbers for messages.
package words

import (
	"fmt"
	"strings"
)

// Series joins the items as a sentence does.
func Series(items []string, conjunction string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

// A Tally lists a few items by name, and counts the rest.
type Tally struct {
	names []string
	Count int
}

const mostNamed = 4

// Add counts an item, whose name is asked for only if it may be shown.
func (t *Tally) Add(name func() string) {
	t.Count++
	if t.Count <= mostNamed {
		t.names = append(t.names, name())
	}
}

func (t Tally) String() string {
	const kept = mostNamed - 1
	if t.Count > mostNamed {
		return Series(append(t.names[:kept:kept], fmt.Sprint(t.Count-kept, " more")), "and")
	}
	return Series(t.names, "and")
}

// Amount gives a number of bytes in megabytes or gigabytes.
func Amount(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.2f GB", bytes/1e9)
}

// Length gives 12 decimals, unless those would hide the digits.
func Length(x float64) string {
	if x > 0 && x < 1e-6 || x >= 1e6 {
		return fmt.Sprintf("%.6e", x)
	}
	return fmt.Sprintf("%.12f", x)
}

// Site writes a site as --at takes it.
func Site(site []float64) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(site), "[]"), " ", ",")
}
