package schur

import (
	"math"
	"slices"

	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/internal/fault"
	"github.com/orthoframe/orthoframe/mat"
)

// Decompose returns the real Schur form a = z·t·zᵀ of a square matrix.
// Its errors are those of [Form.Factorize].
func Decompose[T mat.Float](a mat.Dense[T]) (t, z mat.Dense[T], err error) {
	var f Form[T]
	if err := f.Factorize(a); err != nil {
		return t, z, err
	}
	return f.T(), f.Z(), nil
}

// A Form is a real Schur form a = Z·T·Zᵀ. Its zero value is ready. It keeps its
// memory, so factoring another matrix of the same size does not allocate. It is
// not safe for concurrent use.
type Form[T mat.Float] struct {
	t, z dense.Matrix[T]
	work dense.Work[T]
}

// Factorize computes the form of a, which it does not modify.
//
// It returns [mat.ErrShape] unless a is square, [mat.ErrNonFinite] for a NaN or an
// Inf, [mat.ErrRange] if an entry of T overflows, and [mat.ErrNoConvergence] if
// the iteration reaches its limit. After an error the form is empty.
func (f *Form[T]) Factorize(a mat.Dense[T]) error {
	err := f.factorize(dense.Of(a))
	if err != nil {
		f.resize(0)
	}
	return err
}

func (f *Form[T]) factorize(a *dense.Matrix[T]) error {
	if err := a.CheckSquare("schur: a"); err != nil {
		return err
	}
	w, n := &f.work, a.Rows
	defer w.Release(w.Mark())
	scaled := w.Matrix(n, n)
	unit := scaled.Normalize(a)
	f.resize(n)

	q := newFrancis(w, n)
	q.h.Copy(scaled)
	hessenberg(w, q.h, &f.z)
	q.zt.Transpose(&f.z)
	if err := q.iterate(sweepLimit(n)); err != nil {
		return err
	}
	f.z.Transpose(q.zt)

	// The iteration keeps only the diagonal blocks up to date. Two products give
	// the rest of T for less than it would cost to carry it through each sweep.
	az := w.Matrix(n, n)
	w.Mul(az, scaled, &f.z)
	w.Mul(&f.t, q.zt, az)
	for i := range n {
		clear(f.t.Row(i)[:i])
	}
	for i, size := 0, 0; i < n; i += size {
		size = blockSize(q.h, i)
		f.t.View(i, i, size, size).Copy(q.h.View(i, i, size, size))
	}

	f.t.Scale(unit, &f.t)
	if f.t.CheckFinite("") != nil {
		return fault.New(mat.ErrRange, "schur: the form of a overflows: max |a| = ", scaled.MaxAbs()*float64(unit))
	}
	keepPairs(&f.t)
	return nil
}

func (f *Form[T]) resize(n int) {
	f.t = *dense.Shape(slices.Grow(f.t.Data[:0], n*n), n, n)
	f.z = *dense.Shape(slices.Grow(f.z.Data[:0], n*n), n, n)
}

// T returns the quasi-triangular factor, as a view that is valid until the next
// call of Factorize.
func (f *Form[T]) T() mat.Dense[T] { return mat.Dense[T](f.t) }

// Z returns the orthogonal factor, whose columns are the Schur vectors, as a
// view that is valid until the next call of Factorize.
func (f *Form[T]) Z() mat.Dense[T] { return mat.Dense[T](f.z) }

// Eigenvalues returns the eigenvalues in their order on the diagonal of T. Of
// a conjugate pair, the one with the positive imaginary part comes first.
// They overwrite dst if it has the capacity; dst may be nil.
func (f *Form[T]) Eigenvalues(dst []complex128) []complex128 {
	dst = slices.Grow(dst[:0], f.t.Rows)
	for i := 0; i < f.t.Rows; i = len(dst) {
		if blockSize(&f.t, i) == 1 {
			dst = append(dst, complex(float64(f.t.At(i, i)), 0))
			continue
		}
		b := blockAt(&f.t, i)
		im := math.Sqrt(math.Abs(b.b)) * math.Sqrt(math.Abs(b.c))
		dst = append(dst, complex(b.a, im), complex(b.a, -im))
	}
	return dst
}
