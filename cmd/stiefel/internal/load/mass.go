package load

import (
	"fmt"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/mass"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/options"
	"github.com/orthoframe/orthoframe/stiefel"
)

// Mass returns the matrix of --mass for frames of n rows, or nil if the call has none.
func Mass(c call.Call, n int) (stiefel.Mass[float64], error) {
	if !c.Given("mass") {
		return nil, nil
	}
	path := options.Mass.In(c.Options).File
	in := Input{Name: options.NameOf(path), Path: path}
	if err := in.open(c, format.Options{Decimal: c.Reading.Decimal, Sparse: true}); err != nil {
		return nil, fmt.Errorf("%s: %w", in.Name, err)
	}
	r, err := in.settle(isSound, func(r reading) bool { return mass.Fits(r.Reading, n) })
	if err != nil {
		return nil, err
	}
	var m stiefel.Mass[float64]
	if err = r.Err; err == nil {
		m, err = mass.New(r.Reading, n)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.Name, err)
	}
	return m, nil
}
