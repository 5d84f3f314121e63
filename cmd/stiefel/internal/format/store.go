package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// MaxEntries is the most numbers that a file may hold.
const MaxEntries = 1 << 28

// A Store collects numbers up to the limit, and within the budget. In a dry run
// it only counts them.
type Store struct {
	data         []float64
	count, limit int
	budget       *Budget
	dry          bool
}

// NewStore returns an empty store.
func NewStore(opts Options) Store {
	return Store{limit: opts.MostEntries(), budget: opts.Budget, dry: opts.Dry}
}

const (
	// perNumber is the bytes that a number takes at the peak: the store doubles,
	// the smaller ones leave gaps, and a format may end by making a copy.
	perNumber = 32
	// batch is how many numbers the budget is asked for at a time.
	batch = 1 << 10
)

// Add appends a number.
func (s *Store) Add(x float64) error {
	s.count++
	if s.count > s.limit {
		return tooLarge(s.limit)
	}
	if s.dry {
		return nil
	}
	if len(s.data)%batch == 0 {
		if err := s.budget.Take(batch*perNumber, ForNumbers); err != nil {
			return err
		}
	}
	if n := len(s.data); n == cap(s.data) { // doubling copies less than append does
		affordable := batch + s.budget.left()/perNumber
		more := int(min(int64(max(n, 16)), int64(s.limit-n), affordable))
		s.data = append(make([]float64, 0, n+more), s.data...) // unlike Grow, it leaves fresh pages untouched
	}
	s.data = append(s.data, x)
	return nil
}

// Len returns how many numbers were added.
func (s *Store) Len() int { return s.count }

// Data returns the numbers, in the order in which they were added.
func (s *Store) Data() []float64 { return s.data }

func tooLarge(limit int) error {
	return fmt.Errorf("the matrix is above the limit of %d entries", limit)
}

// CutOff returns the error for a file with fewer entries than it declares.
func CutOff(promised int, found int64) error {
	return fmt.Errorf("the file is cut off: its header promises %d entries, and it holds %d", promised, found)
}

// MostEntries returns the limit that is in force.
func (o Options) MostEntries() int { return cmp.Or(o.Limit, MaxEntries) }

// Entries returns the product of the sizes that a header declares, if it is within the limit.
func (o Options) Entries(sizes ...int) (int, error) {
	if slices.Min(sizes) < 1 {
		return 0, errors.New("the matrix is empty")
	}
	total, limit := 1, o.MostEntries()
	for _, size := range sizes {
		if size > limit/total {
			return 0, tooLarge(limit)
		}
		total *= size
	}
	return total, nil
}
