package markdown

import "testing"

func TestReplace(t *testing.T) {
	const region = "<!-- begin a -->\n\nnew\n\n<!-- end a -->\n"
	for page, want := range map[string]string{
		"x\n": "x\n" + region,
		"x\n<!-- begin a -->\nold\n<!-- end a -->\ny\n": "x\n" + region + "y\n",
		"x\n<!-- begin a -->\ny\n":                      "",
	} {
		if got, err := Replace(page, "a", "new\n"); got != want || (err != nil) != (want == "") {
			t.Errorf("Replace(%q) = %q, %v; want %q", page, got, err, want)
		}
	}
}

func TestTime(t *testing.T) {
	for seconds, want := range map[float64]string{2.5e-7: "0.250 µs", 0.012345: "12.3 ms", 0.099999: "100 ms", 1234.5678: "1235 s"} {
		if got := Time(seconds); got != want {
			t.Errorf("Time(%g) = %q, want %q", seconds, got, want)
		}
	}
}
