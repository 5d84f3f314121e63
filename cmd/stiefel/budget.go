package main

import (
	"fmt"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// budget returns the memory for reading the next file.
func (c *call) budget() *format.Budget { return format.NewBudget(max(c.room(), trifle)) }

// explainShortage gives the size that a file needs, where that can be told. Share
// is the part of it that had been read, or 1 if that is not known.
func explainShortage(s format.Shortage, share float64) error {
	need, room := amount(float64(s.Need)), amount(float64(s.Room))
	switch {
	case s.Use == format.ForLine:
		return fmt.Errorf("not enough memory: reading one of its lines needs more than the %s at hand", room)
	case s.Use == format.ForStream:
		return fmt.Errorf("not enough memory: reading it needs more than the %s at hand; "+
			"a plain file takes less than a pipe or gzip", room)
	case s.Use == format.ForNumbers && share < 1:
		need = amount(float64(s.Need) / share)
	case s.Use != format.ForArray:
		return fmt.Errorf("not enough memory: reading it needs more than the %s at hand", room)
	}
	return fmt.Errorf("not enough memory: reading it needs about %s, and %s is at hand", need, room)
}
