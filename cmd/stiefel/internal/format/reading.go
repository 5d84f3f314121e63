package format

import (
	"fmt"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// A Reading is one way to understand a file.
type Reading struct {
	Array
	// Err, if set, is why the plain reading of the file fails. It is the error to
	// report if no other reading will do.
	Err error
	// Strained says that the spelling speaks against this reading, so that it
	// needs proof, such as being orthonormal where the plain one is not.
	Strained bool
	// Naive says that it takes for data what is spelled like labels.
	Naive bool
	// Header and Index say that it takes a row or a column of numbers for labels,
	// and that another reading does not.
	Header, Index bool

	Line      int    // of the first row
	Labels    Labels // the value of --labels that selects it
	CommaLine int    // if not 0, a line whose comma another reading takes as a separator

	Metric Metric // that of a tangent, if the file records it

	Times []float64 // of each row, if the selection has them
	Names []string  // of the selected columns, if there is a header
	Table bool      // set by the caller, once it has made each row a matrix
}

// A Metric is that of subspaces, or that of frames with a β. The zero value is none.
type Metric struct {
	Subspace bool
	Beta     float64
}

func (m Metric) String() string {
	if m.Subspace {
		return "subspace metric"
	}
	return fmt.Sprintf("beta %g", m.Beta)
}

// Doubt returns the error for a file of which the two readings both make sense.
func Doubt(a, b Reading) error {
	if line := max(a.CommaLine, b.CommaLine); a.CommaLine != b.CommaLine {
		return lex.ErrorAt(line, "the comma may separate two columns or be a decimal comma; "+
			"pass --decimal point or --decimal comma")
	}
	cause := "the first column may be row labels or data"
	if a.Header != b.Header {
		cause = "the first row may be a header or data"
	}
	return lex.ErrorAt(a.Line, "%s; pass --labels %s to read %s, or --labels %s to read %s",
		cause, a.Labels, a.size(), b.Labels, b.size())
}

func (r Reading) size() string {
	if r.Table {
		return lex.Plural(r.Count, "row")
	}
	return fmt.Sprintf("%d × %d", r.Rows, r.Cols)
}

// Only returns the outcome of reading a file that can have but one meaning.
func Only(a Array, err error) ([]Reading, error) {
	if err != nil {
		return nil, err
	}
	return []Reading{{Array: a}}, nil
}
