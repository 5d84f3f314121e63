package raw

import (
	"math"
	"strconv"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/stamp"
)

// hasWideStamps reports whether the times are integers that float64 could round.
func (b Block) hasWideStamps() bool {
	column := b.Selection.StampColumn()
	return b.Type.Kind != 'f' && b.Type.Width == 8 && 0 <= column && column < b.Shape.Cols
}

// placedType is the type as which numbers are placed. Wide stamps go as their
// bits, until convertIntegers has seen them.
func (b Block) placedType() Type {
	t := b.Type
	if b.hasWideStamps() {
		t.Kind = 'f'
	}
	return t
}

// convertIntegers turns the bits of integers into their values, and returns the stamps among them.
func (b Block) convertIntegers(data []float64) []stamp.Stamp {
	column := b.Selection.StampColumn()
	stamps := make([]stamp.Stamp, len(data)/b.Shape.Cols)
	for i, x := range data {
		size, sign := math.Float64bits(x), ""
		data[i] = float64(size)
		if b.Type.Kind == 'i' && int64(size) < 0 {
			data[i] = float64(int64(size))
			size, sign = -size, "-"
		}
		if i%b.Shape.Cols == column {
			stamps[i/b.Shape.Cols], _ = stamp.Parse(sign + strconv.FormatUint(size, 10))
		}
	}
	return stamps
}
