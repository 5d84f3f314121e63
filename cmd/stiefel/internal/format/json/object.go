package json

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// resultKeys are the members of an object that can hold its matrix. The last
// counts only where there is no other, as it also reports on a tangent.
var resultKeys = []string{"frame", "frames", "tangent", "distances", "data", "distance"}

// object reads the one member that holds a matrix, with what the others say of
// it. An object that has no such member may be a complex array, or a table from pandas.
func (r *reader) object() (reading format.Reading) {
	found, said, t := "", map[string]string{}, table{store: format.NewStore(r.opts)}
	var own, member parts // of the object itself, and of the member that was found
	r.members(func(name string) {
		isResult := slices.Contains(resultKeys, name) && (name != "distance" || found == "")
		switch {
		case found == "" && own.take(r, name):
		case r.token == "{" && isResult && name != "distance" && (found == "" || found == "distance"):
			if t.addColumn(r, name, &member); member.begun() {
				found = name
			} else if found != "" {
				r.fail(`%q is an object without the arrays "real" and "imag"`, name)
			}
		case r.token == "{" && found == "" && name != "shape":
			t.addColumn(r, name, nil)
		case !isResult:
			text := r.skip()
			t.addOther(name, text)
			if describes(name) {
				said[name] = text
			}
		case found != "" && found != "distance":
			r.fail("the object has both %q and %q", found, name)
		default:
			found = name
			r.restart()
			r.value(0)
		}
	})
	var err error
	switch {
	case r.err != nil:
		return reading
	case member.begun():
		reading.Array, err = member.array(said, r.opts)
	case found == "" && own.begun():
		reading.Array, err = own.array(said, r.opts)
	case found == "":
		reading.Array, err = t.array(r.opts.Dry)
	default:
		if r.sizes, err = declaredShape(said, r.sizes); err == nil {
			reading.Array = r.array()
		}
	}
	if err == nil && found == "tangent" {
		reading.Metric, err = recordedMetric(said)
	}
	r.err = cmp.Or(r.err, err)
	return reading
}

// describes reports whether a member says something of the matrix.
func describes(name string) bool {
	return name == "metric" || name == "beta" ||
		slices.Contains(shapeKeys, name) || slices.Contains(heightKeys, name) || slices.Contains(widthKeys, name)
}

// recordedMetric returns the metric that the members beside a tangent give, if any.
func recordedMetric(said map[string]string) (m format.Metric, err error) {
	if text, given := said["beta"]; given {
		m.Beta, text, _ = number(text)
		if !(m.Beta > 0) {
			return m, fmt.Errorf(`"beta" is %s; it must be a finite number above 0`, lex.Excerpt(text))
		}
	}
	name, _ := lex.Unquote(said["metric"])
	switch beta := map[string]float64{"canonical": 0.5, "euclidean": 1}[name]; {
	case name == "subspace":
		return format.Metric{Subspace: true}, nil
	case name == "beta" && m.Beta == 0:
		return m, errors.New(`"metric" is "beta", but there is no "beta"`)
	case name == "beta" || name == "":
		return m, nil
	case beta == 0:
		return m, fmt.Errorf(`"metric" is %s; it must be "beta" or "subspace"`, lex.Excerpt(name))
	case m.Beta != 0 && m.Beta != beta:
		return m, fmt.Errorf(`"metric" is %q and "beta" is %g, which disagree`, name, m.Beta)
	default:
		return format.Metric{Beta: beta}, nil
	}
}
