package text

import (
	"math"
	"slices"
	"strings"
	"sync"
)

// A batch is consecutive lines of a long table. Parsing is most of the time that
// reading takes, so two goroutines parse its ordinary rows ahead of the picker.
type batch struct {
	lines  []line
	values []float64 // of each line's used columns; the first is NaN where the picker must look itself
	cells  [2][]cell
}

// fill takes the next lines. Those before an error are kept.
func (b *batch) fill(s *source) error {
	const mostLines, mostBytes = 1 << 13, 1 << 20
	b.lines = b.lines[:0]
	for size := 0; len(b.lines) < mostLines && size < mostBytes; {
		l, err := s.line()
		if err != nil {
			return err
		}
		b.lines, size = append(b.lines, l), size+len(l.text)+len(l.comment)
	}
	return nil
}

// parse reads the given columns of each line that is as wide as the sheet, and
// has numbers without decimal commas in all of them.
func (b *batch) parse(s *sheet, columns []int) {
	b.values = slices.Grow(b.values[:0], len(b.lines)*len(columns))[:len(b.lines)*len(columns)]
	var working sync.WaitGroup
	for half := range b.cells {
		working.Add(1)
		go func() {
			defer working.Done()
			cells := b.cells[half]
			for i := half * len(b.lines) / 2; i < (half+1)*len(b.lines)/2; i++ {
				row := b.values[i*len(columns):][:len(columns)]
				if cells = fields(cells, b.lines[i], s.separator); len(cells) != s.width || !parsePlain(row, cells, columns) {
					row[0] = math.NaN()
				}
			}
			b.cells[half] = cells
		}()
	}
	working.Wait()
}

func parsePlain(dst []float64, cells []cell, columns []int) bool {
	for i, j := range columns {
		var k kind
		if dst[i], k = parseNumber(cells[j].text); !k.number() || strings.IndexByte(cells[j].text, ',') >= 0 {
			return false
		}
	}
	return true
}
