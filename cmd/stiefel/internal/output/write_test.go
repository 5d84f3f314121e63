package output

import (
	"testing"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call/calltest"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/report"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/table"
)

func TestTheReportFollowsTheResult(t *testing.T) {
	for flags, want := range map[string]string{"": "0.6\n0.8\n", "--shape 2x1 --same-layout": "0.6,0.8\n"} {
		c, screen := calltest.New(t, "- "+flags, "")
		c.Stdout = screen
		frame := format.Array{Count: 1, Rows: 2, Cols: 1, Data: []float64{0.6, 0.8}}
		err := Write(c, report.New("frame", frame, "done"), table.Quaternion{})
		if err != nil || screen.String() != want+"done\n" {
			t.Errorf("%s: got %q, %v", flags, screen, err)
		}
	}
}
