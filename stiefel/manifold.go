package stiefel

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/skew"
	"github.com/orthoframe/orthoframe/stiefel/internal/reduced"
	"github.com/orthoframe/orthoframe/stiefel/internal/series"
)

// The values of β for the two best-known metrics.
const Canonical, Euclidean = 0.5, 1.0

// maxColumns bounds p, where one logarithm already takes gigabytes and minutes.
const maxColumns = 4096

// A Manifold is St(n,p) with one metric. Make one with [New].
//
// It owns its scratch memory, which each method and each stage of a solver
// reserves when it first needs it. It is warm once a call has taken the same
// stages, and then does not allocate. It serves one goroutine at a time, and
// must not be copied.
type Manifold[T mat.Float] struct {
	n, p, q int // q = min(p, n − p) is the number of columns of Q
	beta    float64
	// pathBeta has the same geodesics as beta. For n = p or p = 1 they do not
	// depend on the metric, and β = ½ computes them without cancellation.
	pathBeta float64
	opts     settings
	progress progress
	step     func(float64) error                                           // progress.step, bound once
	named    func(m *Manifold[T], velocity, target *dense.Matrix[T]) error // publishedLog, unless the method is Auto

	work      dense.Work[T]
	near      *series.Solver[T]
	far       *far
	published *published[T]
	flow      reduced.Flow[T]
	rotation  skew.Form[T]
	qr        mat.QR[T]
	svd       mat.SVD[T]
	lu        mat.LU[T]
	crew      *crew[T]
}

// New returns the manifold of n × p frames, 1 ≤ p ≤ min(n, 4096), with the
// metric beta > 0. Nil options mean the defaults.
func New[T mat.Float](n, p int, beta float64, opts *Options) (*Manifold[T], error) {
	m, err := newDefault[T](n, p, beta)
	if err != nil || opts == nil {
		return m, err
	}
	if err := opts.check(); err != nil {
		return nil, err
	}
	m.configure(opts)
	m.work.SetWorkers(m.opts.Workers)
	if opts.Method != Auto {
		m.named = (*Manifold[T]).publishedLog
	}
	return m, nil
}

// newDefault is New without options. A program that calls only the one-line
// forms then leaves out the code that only options can reach.
func newDefault[T mat.Float](n, p int, beta float64) (*Manifold[T], error) {
	switch {
	case p < 1 || n < 1:
		return nil, fault.New(mat.ErrShape, "stiefel: a frame of ", n, " × ", p, " is empty")
	case p > n:
		return nil, fault.New(mat.ErrShape, "stiefel: a frame of ", n, " × ", p, " has more columns than rows")
	case p > maxColumns:
		return nil, fault.New(mat.ErrShape, "stiefel: a frame of ", p, " columns is above the limit of ", maxColumns)
	case n > math.MaxInt/32/p:
		return nil, fault.New(mat.ErrShape, "stiefel: a frame of ", n, " × ", p, " is too large to address")
	case !(beta > 0) || math.IsInf(beta, 0):
		return nil, fault.New(ErrParameter, "stiefel: beta is ", beta, "; it must be finite and above 0")
	}
	m := &Manifold[T]{n: n, p: p, q: min(p, n-p), beta: beta, pathBeta: beta}
	if n == p || p == 1 {
		m.pathBeta = Canonical
	}
	m.step = m.progress.step
	m.configure(&Options{})
	return m, nil
}

// series returns the solver for near frames, which also evaluates short geodesics.
func (m *Manifold[T]) series() *series.Solver[T] {
	if m.near == nil {
		m.near = series.NewSolver(series.New(&m.work, m.p, m.pathBeta))
	}
	return m.near
}

// oneShot prepares a one-line form: the manifold of x's shape, and a matrix for the result.
func oneShot[T mat.Float](name string, x mat.Dense[T], beta float64) (*Manifold[T], mat.Dense[T], error) {
	m, err := newDefault[T](x.Rows, x.Cols, beta)
	if err == nil {
		err = dense.Of(x).CheckLayout(name)
	}
	if err != nil {
		return nil, mat.Dense[T]{}, err
	}
	return m, mat.New[T](x.Rows, x.Cols), nil
}

// unless returns x, or no matrix if there is an error.
func unless[T mat.Float](x mat.Dense[T], err error) (mat.Dense[T], error) {
	if err != nil {
		return mat.Dense[T]{}, err
	}
	return x, nil
}
