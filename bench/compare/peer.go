package main

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/lapack"
	routines "gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/lapack/lapack64"
	gonum "gonum.org/v1/gonum/mat"
)

// peerLog is the published algorithm with the accelerated forward scheme, as a
// user of gonum would write it. It shares no code with the library, stops at the
// same residual, and returns the tangent and the number of iterations.
func peerLog(u, target *gonum.Dense, beta float64) (*gonum.Dense, int, error) {
	const tolerance, limit = 1e-12, 500
	basis, v, err := lift(u, target)
	if err != nil {
		return nil, 0, err
	}
	_, p := u.Dims()
	m, _ := v.Dims()
	q, tau := m-p, 1-2*beta

	guess := gonum.NewDense(p, p, nil)
	if tau != 0 {
		x, err := rotationLog(v)
		if err != nil {
			return nil, 0, err
		}
		if guess, err = sylvester(0.5, -tau/12, block(x, p, 0, q, p).T(), block(x, 0, 0, p, p)); err != nil {
			return nil, 0, err
		}
	}
	for k := 1; k <= limit; k++ {
		unwound := gonum.DenseCopyOf(v)
		if tau != 0 {
			block(unwound, 0, 0, m, p).Mul(block(v, 0, 0, m, p), exp(-tau, guess))
		}
		x, err := rotationLog(unwound)
		if err != nil {
			return nil, k, err
		}
		var a, lag gonum.Dense
		a.Scale(0.5/beta, block(x, 0, 0, p, p))
		b, c := block(x, p, 0, q, p), block(x, p, p, q, q)
		residual := c.Norm(2)
		if tau != 0 {
			lag.Sub(&a, guess)
			residual += lag.Norm(2)
		}
		if residual <= tolerance {
			delta := product(u, &a)
			delta.Add(delta, product(basis, b))
			return delta, k, nil
		}

		gamma, err := sylvester(-0.5, 1.0/12, b, c)
		if err != nil {
			return nil, k, err
		}
		completion := block(v, 0, p, m, q)
		completion.Copy(product(completion, exp(1, gamma)))
		if tau != 0 {
			turn := exp(-tau, &a)
			next := product(product(turn, &lag), turn.T())
			next.Scale(-tau, next)
			next.Add(next, &a)
			guess = skewPart(next)
		}
	}
	return nil, limit, errors.New("gonum: the iteration did not converge")
}

// lift returns Q and the rotation V₀ = [M O; N P] whose block P is diagonal.
func lift(u, target *gonum.Dense) (basis, v *gonum.Dense, err error) {
	n, p := u.Dims()
	m := min(n, 2*p)
	q := m - p
	var both gonum.Dense
	both.Augment(u, target)
	frame, r := householder(&both, m)

	var first gonum.Dense
	first.Stack(product(u.T(), target), block(r, p, p, q, p))
	v = gonum.NewDense(m, m, nil)
	v.Copy(&first)
	v, _ = householder(v, m)
	v.Copy(&first)

	var svd gonum.SVD
	if !svd.Factorize(block(v, p, p, q, q), gonum.SVDThin) {
		return nil, nil, errors.New("gonum: the SVD failed")
	}
	var left, right gonum.Dense
	svd.UTo(&left)
	svd.VTo(&right)
	columns, rows := block(v, 0, p, m, q), block(v, p, 0, q, m)
	columns.Copy(product(columns, &right))
	rows.Copy(product(left.T(), rows))
	if gonum.Det(v) < 0 {
		last := block(v, 0, m-1, m, 1)
		last.Scale(-1, last)
	}
	return product(block(frame, 0, p, n, q), &left), v, nil
}

// householder overwrites a, and returns the first k columns of its Q and rows of
// its R. It calls LAPACK so that no n × n factor of a tall matrix is formed.
func householder(a *gonum.Dense, k int) (q, r *gonum.Dense) {
	rows, cols := a.Dims()
	tau := make([]float64, k)
	withWork(func(work []float64, size int) { lapack64.Geqrf(a.RawMatrix(), tau, work, size) })
	r = gonum.DenseCopyOf(block(a, 0, 0, k, cols))
	for i := range k {
		clear(r.RawRowView(i)[:i])
	}
	q = block(a, 0, 0, rows, k)
	withWork(func(work []float64, size int) { lapack64.Orgqr(q.RawMatrix(), tau, work, size) })
	return q, r
}

// peerSchur returns the real Schur form a = z·t·zᵀ, which gonum offers only through LAPACK.
func peerSchur(a *gonum.Dense) (t, z *gonum.Dense, err error) {
	var impl routines.Implementation
	n, _ := a.Dims()
	t = gonum.DenseCopyOf(a)
	h, tau := t.RawMatrix().Data, make([]float64, n-1)
	withWork(func(work []float64, size int) { impl.Dgehrd(n, 0, n-1, h, n, tau, work, size) })
	z = gonum.DenseCopyOf(t)
	vectors, re, im := z.RawMatrix().Data, make([]float64, n), make([]float64, n)
	withWork(func(work []float64, size int) { impl.Dorghr(n, 0, n-1, vectors, n, tau, work, size) })
	withWork(func(work []float64, size int) {
		if impl.Dhseqr(lapack.EigenvaluesAndSchur, lapack.SchurOrig, n, 0, n-1, h, n, re, im, vectors, n, work, size) > 0 {
			err = errors.New("gonum: the Schur form did not converge")
		}
	})
	return t, z, err
}

// withWork asks a LAPACK routine for its best workspace, and runs it in that.
func withWork(routine func(work []float64, size int)) {
	var size [1]float64
	routine(size[:], -1)
	routine(make([]float64, int(size[0])), int(size[0]))
}

// rotationLog reads an angle off each 2 × 2 block of the Schur form.
func rotationLog(v *gonum.Dense) (*gonum.Dense, error) {
	t, z, err := peerSchur(v)
	if err != nil {
		return nil, err
	}
	n, _ := v.Dims()
	first, second := gonum.NewDense(n, n/2, nil), gonum.NewDense(n, n/2, nil)
	for i, plane := 0, 0; i < n; i++ {
		if i == n-1 || t.At(i+1, i) == 0 {
			if t.At(i, i) < 0 {
				return nil, errors.New("gonum: the rotation has a half turn")
			}
			continue
		}
		angle := math.Atan2(t.At(i+1, i)-t.At(i, i+1), 2*t.At(i, i))
		for row := range n {
			first.Set(row, plane, z.At(row, i))
			second.Set(row, plane, 2*angle*z.At(row, i+1))
		}
		i, plane = i+1, plane+1
	}
	return skewPart(product(second, first.T())), nil
}

// sylvester returns the skew x with s·x + x·s = c, for s = shift·I + scale·f·fᵀ.
func sylvester(shift, scale float64, f, c gonum.Matrix) (*gonum.Dense, error) {
	var gram gonum.SymDense
	gram.SymOuterK(scale, f)
	var eigen gonum.EigenSym
	if !eigen.Factorize(&gram, true) {
		return nil, errors.New("gonum: the eigenvalues did not converge")
	}
	var z gonum.Dense
	eigen.VectorsTo(&z)
	values, core := eigen.Values(nil), product(product(z.T(), c), &z)
	core.Apply(func(i, j int, x float64) float64 { return x / (2*shift + values[i] + values[j]) }, core)
	return skewPart(product(product(&z, core), z.T())), nil
}

func block(a *gonum.Dense, i, j, rows, cols int) *gonum.Dense {
	return a.Slice(i, i+rows, j, j+cols).(*gonum.Dense)
}

func product(a, b gonum.Matrix) *gonum.Dense {
	var c gonum.Dense
	c.Mul(a, b)
	return &c
}

func exp(t float64, a *gonum.Dense) *gonum.Dense {
	var scaled, e gonum.Dense
	scaled.Scale(t, a)
	e.Exp(&scaled)
	return &e
}

func skewPart(a *gonum.Dense) *gonum.Dense {
	var s gonum.Dense
	s.Sub(a, a.T())
	s.Scale(0.5, &s)
	return &s
}
