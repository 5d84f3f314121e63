package load

import (
	"fmt"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/call"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/gauge"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/table"
)

// guess returns the frames that the file's rows seem to hold, or nil.
func (in Input) guess() *table.Guess {
	if in.glimpse == nil || len(in.readings) > 0 && in.Content().Complex {
		return nil
	}
	return table.Find(in.glimpse())
}

// WithAdvice adds, to an error about a file whose rows look like frames, the flags that read them.
func (in Input) WithAdvice(err error) error {
	if g := in.guess(); g != nil {
		return fmt.Errorf("%w; %s", err, g.Advice())
	}
	// An error about three columns has this advice already.
	if len(in.readings) > 0 && table.NamesEulerAngles(in.Content().Names) && len(in.Content().Names) != 3 {
		return fmt.Errorf("%w; %s", err, table.OnEulerAngles)
	}
	return err
}

const onScaled = "are orthogonal but of different lengths, as scaled PCA loadings are"

// AdviceOnFar returns the end of a message on matrix k, which is far from any frame, or "".
func (in Input) AdviceOnFar(k int) string {
	switch r := in.Content(); {
	case in.guess() != nil:
	case !r.Complex && gauge.New(r.Cols).IsScaledFrame(r.At(k)):
		return "; its columns " + onScaled + "; pass --orthonormalize to scale them"
	case table.MayBeEulerAngles(r.Array) && r.Rows != r.Cols:
		return "; " + table.OnEulerAngles
	}
	return ""
}

// noteTables warns where any matrix is taken, so that a table of frames would pass for one.
func noteTables(c call.Call, all []Input) {
	for _, in := range all {
		if c.Quiet || in.Role != Matrix && !c.Orthonormalize {
			continue
		}
		g, a := in.guess(), in.Content()
		if g != nil && (g.P > 1 || g.IsQuaternion()) && !gauge.New(a.Cols).IsNearlyFrame(a.At(0)) {
			c.Console.Note("%s is taken as one matrix, but %s", in.Name, g.Advice())
		} else if !a.Table && table.NamesEulerAngles(a.Names) {
			c.Console.Note("%s is taken as one matrix; %s", in.Name, table.OnEulerAngles)
		}
	}
}

// adviceOnWide names --transpose only where the transpose would be accepted.
func adviceOnWide(c call.Call, in, first Input) string {
	const transpose = "; if its rows are the vectors, pass --transpose"
	a, want := in.Content(), first.Content()
	switch g := in.guess(); {
	case a.Complex || c.Given("mass"):
		return transpose
	case g != nil && (g.P > 1 || !g.IsWholeRow() || gauge.Worst(a.Transpose()) > gauge.Rounded):
		return "; " + g.Advice()
	case g != nil && g.IsQuaternion() && a.Rows == 1:
		return transpose + "; or " + g.Advice()
	case want.Rows >= want.Cols && (a.Cols != want.Rows || a.Rows != want.Cols):
		return fmt.Sprintf(", and %s is %d × %d", first.Name, want.Rows, want.Cols)
	case in.Role != Frame || c.Orthonormalize:
		return transpose
	case c.Memory.Reserve(float64(a.Rows*a.Cols)) != nil:
		return ""
	}
	switch x, g := a.At(0).Transpose(), gauge.New(a.Rows); {
	case g.Defect(x) <= gauge.Rounded:
		return transpose
	case g.IsNearlyFrame(x):
		return transpose + " --orthonormalize"
	case g.IsScaledFrame(x):
		return ", and its rows " + onScaled + transpose + " --orthonormalize"
	case table.MayBeEulerAngles(a.Array):
		return ", and its rows are not orthonormal either; " + table.OnEulerAngles
	}
	return ", and its rows are not orthonormal either"
}
