// Package markdown writes the tables of the benchmarks.
package markdown

import (
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"

	"github.com/orthoframe/orthoframe/internal/kernel"
)

// Header starts a table. Its columns after the first are aligned to the right.
func Header(w io.Writer, names ...string) {
	Row(w, names...)
	fmt.Fprintf(w, "|---|%s\n", strings.Repeat("--:|", len(names)-1))
}

// Row writes one row of a table.
func Row(w io.Writer, cells ...string) { fmt.Fprintf(w, "| %s |\n", strings.Join(cells, " | ")) }

// Number gives x to three digits, and never with an exponent.
func Number(x float64) string {
	if !(x > 0 && x <= math.MaxFloat64) {
		return fmt.Sprint(x)
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(x*1.0005)))), 64)
}

// Time gives a time in the unit that suits it.
func Time(seconds float64) string {
	switch {
	case seconds < 1e-3:
		return Number(seconds*1e6) + " µs"
	case seconds < 1:
		return Number(seconds*1e3) + " ms"
	}
	return Number(seconds) + " s"
}

// Machine describes what a time was measured on. The CPU is named on Linux only.
func Machine() string {
	cpu := ""
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		_, rest, _ := strings.Cut(string(info), "model name")
		if line, _, found := strings.Cut(rest, "\n"); found {
			cpu = strings.Trim(line, "\t :") + ", "
		}
	}
	return fmt.Sprintf("%s%s %s/%s, %v kernels", cpu, runtime.Version(), runtime.GOOS, runtime.GOARCH, kernel.Active())
}

// Replace returns the page with body between <!-- begin name --> and
// <!-- end name -->. A page without such a region gets one at its end.
func Replace(page, name, body string) (string, error) {
	begin, end := "<!-- begin "+name+" -->\n", "<!-- end "+name+" -->\n"
	before, rest, opened := strings.Cut(page, begin)
	_, after, closed := strings.Cut(rest, end)
	if opened && !closed {
		return "", fmt.Errorf("the region %q has no end", name)
	}
	return before + begin + "\n" + strings.TrimSpace(body) + "\n\n" + end + after, nil
}
