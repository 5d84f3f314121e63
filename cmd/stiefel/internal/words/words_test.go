package words

import (
	"strconv"
	"testing"
)

func TestTallyNamesAFewAndCountsTheRest(t *testing.T) {
	var tally Tally
	for i, want := range []string{"1", "1 and 2", "1, 2 and 3", "1, 2, 3 and 4", "1, 2, 3 and 2 more"} {
		tally.Add(func() string { return strconv.Itoa(i + 1) })
		if got := tally.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
