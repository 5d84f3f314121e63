// Package capacity refuses work that would not fit in memory. Sizes are counted
// in entries of 8 bytes, and in floats, which cannot overflow.
package capacity

import (
	"fmt"
	"runtime/debug"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/memory"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/words"
)

// Trifle is the bytes that any work may take: they fit in what the runtime holds already.
const Trifle = 4 << 20

// CollectInTime makes the collector run before garbage fills the memory at hand.
func CollectInTime() {
	if room := memory.Room(); room != memory.Unlimited {
		debug.SetMemoryLimit(min(max(room/10*9, 8*Trifle), debug.SetMemoryLimit(-1)))
	}
}

// A Meter holds one command to the memory at hand.
type Meter struct {
	Command string
	Room    func() int64 // in bytes
}

// Reserve refuses work that needs more entries than there is memory for.
func (m Meter) Reserve(entries float64) error {
	need := 8 * entries
	if need <= Trifle || need <= float64(m.Room()) {
		return nil
	}
	debug.FreeOSMemory()
	if room := float64(m.Room()); need > room {
		return fmt.Errorf("not enough memory: %s needs about %s more, and %s is at hand", m.Command, words.Amount(need), words.Amount(room))
	}
	return nil
}

// Budget returns the memory for reading the next file.
func (m Meter) Budget() *format.Budget { return format.NewBudget(max(m.Room(), Trifle)) }

// ExplainShortage gives the size that a file needs, where that can be told. Share
// is the part of it that had been read, or 1 if that is not known.
func ExplainShortage(s format.Shortage, share float64) error {
	need, room := words.Amount(float64(s.Need)), words.Amount(float64(s.Room))
	switch {
	case s.Use == format.ForLine:
		return fmt.Errorf("not enough memory: reading one of its lines needs more than the %s at hand", room)
	case s.Use == format.ForStream:
		return fmt.Errorf("not enough memory: reading it needs more than the %s at hand; "+
			"a plain file takes less than a pipe or gzip", room)
	case s.Use == format.ForNumbers && share < 1:
		need = words.Amount(float64(s.Need) / share)
	case s.Use != format.ForArray:
		return fmt.Errorf("not enough memory: reading it needs more than the %s at hand", room)
	}
	return fmt.Errorf("not enough memory: reading it needs about %s, and %s is at hand", need, room)
}

// CheckSize refuses a result that would be too large to read back.
func CheckSize(count, rows, cols int) error {
	if total := float64(count) * float64(rows) * float64(cols); total > format.MaxEntries {
		return fmt.Errorf("the result would have %.0f entries, above the limit of %d", total, format.MaxEntries)
	}
	return nil
}
