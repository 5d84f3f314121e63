package table

import (
	"reflect"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
)

func TestFoldUndoesUnfold(t *testing.T) {
	rows := format.Array{Count: 1, Rows: 2, Cols: 6, Data: []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}}
	for columnMajor, corner := range map[bool]float64{false: 8, true: 10} {
		y := options.Layout{N: 3, P: 2, ColumnMajor: columnMajor}
		frames := Unfold(rows, y)
		back, err := Fold(frames, nil, y, Quaternion{})
		if err != nil || frames.At(1).At(0, 1) != corner || !reflect.DeepEqual(back, rows) {
			t.Errorf("%+v: got %v, then %v, %v", y, frames, back, err)
		}
	}
}

func TestFindNamesTheColumnsOfAPose(t *testing.T) {
	g := Find([][]float64{{9, 0.6, -0.8, 0, 5, 0.8, 0.6, 0, 6, 0, 0, 1, 7}})
	if g == nil || !strings.Contains(g.Advice(), "--columns 2-4,6-8,10-12 --shape 3x3") {
		t.Errorf("got %+v", g)
	}
}
