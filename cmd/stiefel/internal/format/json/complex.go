package json

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format/stamp"
)

// partKeys are the members of a complex array.
var partKeys = []string{"real", "imag"}

// A part is the real or the imaginary part of an array. It has no sizes until it is read.
type part struct {
	store  format.Store
	sizes  []int
	stamps []stamp.Stamp
}

// parts collects {"real": …, "imag": …}.
type parts [2]part

func (p *parts) begun() bool { return p[0].sizes != nil || p[1].sizes != nil }

// take reads a member if it is a part. Only an array is, as a table from pandas
// may have rows or columns with these names.
func (p *parts) take(r *reader, name string) bool {
	i := slices.Index(partKeys, name)
	if i < 0 || r.token != "[" {
		return false
	}
	if p[i].sizes != nil {
		r.fail("the object has %q twice", name)
	}
	r.restart()
	r.value(0)
	p[i] = part{r.store, r.sizes, r.stamps}
	return true
}

// array returns the complex array, in the shape that the other members declare.
func (p *parts) array(said map[string]string, opts format.Options) (a format.Array, err error) {
	re, im := &p[0], &p[1]
	if re.sizes == nil || im.sizes == nil {
		return a, errors.New(`a complex matrix needs an array in both "real" and "imag"`)
	} else if !slices.Equal(re.sizes, im.sizes) {
		return a, fmt.Errorf(`"real" is %s, but "imag" is %s`, showSizes(re.sizes), showSizes(im.sizes))
	}
	if _, err := opts.Entries(2, re.store.Len()); err != nil {
		return a, err
	}
	if slices.ContainsFunc(re.store.Data(), math.IsNaN) || slices.ContainsFunc(im.store.Data(), math.IsNaN) { // a selection lets gaps through
		return a, errors.New("an entry of the complex matrix is not a finite number")
	}
	sizes, err := declaredShape(said, re.sizes)
	if err != nil {
		return a, err
	}
	a, err = format.ShapeOf(sizes)
	a.Data, a.TimeColumn = re.store.Data(), re.stamps
	a = a.AsComplex()
	for i, y := range im.store.Data() {
		a.Data[2*i+1] = y
	}
	return a, err
}

// writeParts writes a complex array as an object with two real ones.
func writeParts(w *bufio.Writer, a format.Array, newline string) {
	half, inner := a, newline+"  "
	half.Complex, half.Cols, half.Data = false, a.Cols/2, make([]float64, len(a.Data)/2)
	for k, name := range partKeys {
		for i := range half.Data {
			half.Data[i] = a.Data[2*i+k]
		}
		half.Timed = a.Timed && k == 0
		fmt.Fprintf(w, "%c%s%q: ", "{,"[k], inner, name)
		writeArray(w, half, inner)
	}
	w.WriteString(newline + "}")
}
