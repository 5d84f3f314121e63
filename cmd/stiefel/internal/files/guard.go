package files

import (
	"bytes"
	"io"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// A lineGuard stops at a line too long for the budget. A format that reads by
// lines holds its first ones whole and cut into cells, at far more than 8 bytes each.
type lineGuard struct {
	text   io.Reader
	budget *format.Budget
	need   int64 // bytes, for the current line
}

func (g *lineGuard) Read(p []byte) (int, error) {
	const perByte, perCell = 12, 300 // as measured on tables of a few long rows
	n, err := g.text.Read(p)
	line := p[:n]
	if end := bytes.LastIndexAny(line, "\n\r"); end >= 0 {
		g.need, line = 0, line[end+1:]
	}
	for i, c := range line {
		g.need += perByte
		if isSeparator(c) && i > 0 && !isSeparator(line[i-1]) {
			g.need += perCell
		}
	}
	if shortage := g.budget.Allow(g.need, format.ForLine); shortage != nil {
		return 0, shortage
	}
	return n, err
}

func isSeparator(c byte) bool { return c == ' ' || c == ',' || c == '\t' || c == ';' }
