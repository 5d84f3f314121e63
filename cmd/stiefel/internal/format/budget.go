package format

import (
	"fmt"
	"math"
)

// A Budget is the memory for reading one file. Go cannot recover from an
// allocation that fails, so a reader asks before each large one. A nil Budget
// has no end.
type Budget struct {
	room, taken int64 // bytes
	refusal     error // the first
}

// NewBudget returns a budget of so many bytes.
func NewBudget(room int64) *Budget { return &Budget{room: room} }

// A Use is what memory is asked for.
type Use int

// The uses. Only the first tells how much the whole file needs.
const (
	ForArray   Use = iota // all the entries that a header declares
	ForNumbers            // the next numbers of a text
	ForLine               // one line of a text, cut into cells
	ForStream             // the bytes of a pipe, or those that gzip unpacks to
	ForNames              // the list of variables
)

// A Shortage is the error for a file that does not fit its budget.
type Shortage struct {
	Use        Use
	Need, Room int64 // bytes; the need includes all that was taken before
}

func (s Shortage) Error() string {
	return fmt.Sprintf("not enough memory: reading needs at least %d bytes, and %d are at hand", s.Need, s.Room)
}

// Take counts so many bytes as used, or returns a [Shortage].
func (b *Budget) Take(bytes int64, use Use) error {
	if b == nil {
		return nil
	}
	if bytes > b.left() {
		return b.refuse(b.taken+bytes, use)
	}
	b.taken += bytes
	return nil
}

// Allow returns a [Shortage] if an estimate of the peak, with what has been taken
// so far included, is above the budget.
func (b *Budget) Allow(peak int64, use Use) error {
	if b != nil && peak > b.room {
		return b.refuse(peak, use)
	}
	return nil
}

func (b *Budget) refuse(need int64, use Use) error {
	if b.refusal == nil {
		b.refusal = Shortage{use, need, b.room}
	}
	return b.refusal
}

// Err returns the first [Shortage], if there has been one.
func (b *Budget) Err() error {
	if b == nil {
		return nil
	}
	return b.refusal
}

func (b *Budget) left() int64 {
	if b == nil {
		return math.MaxInt64
	}
	return b.room - b.taken
}
