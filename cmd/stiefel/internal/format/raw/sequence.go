package raw

import (
	"errors"
	"io"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// ReadSequence reads the next n numbers of a stream, NaN and Inf included. The
// result grows as they arrive, so a false n takes little memory.
func (t Type) ReadSequence(r io.Reader, n int, budget *format.Budget) ([]float64, error) {
	var numbers []float64
	buffer := make([]byte, min(n, tileSize)*t.Width)
	for len(numbers) < n {
		done, next := len(numbers), min(n-len(numbers), tileSize)
		if _, err := io.ReadFull(r, buffer[:next*t.Width]); err != nil {
			return nil, Damage(err)
		}
		if done+next > cap(numbers) {
			room := n // divided by a power of 4, so that the last step is a whole one
			for room/4 >= done+next {
				room /= 4
			}
			if err := budget.Take(8*int64(room), format.ForNumbers); err != nil {
				return nil, err
			}
			numbers = append(make([]float64, 0, room), numbers...)
		}
		numbers = numbers[:done+next]
		t.decode(numbers[done:], buffer)
	}
	return numbers, nil
}

// AtEnd returns an error unless a stream ends within padding bytes. The end is
// where a checksum is compared.
func AtEnd(r io.Reader, padding int64) error {
	switch _, err := io.CopyN(io.Discard, r, padding+1); err {
	case io.EOF:
		return nil
	case nil:
		return errors.New("the file is damaged: it unpacks to more than its header promises")
	default:
		return Damage(err)
	}
}
