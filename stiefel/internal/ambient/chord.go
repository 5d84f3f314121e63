package ambient

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
)

// A Chord is the difference D = V − U of two frames. Working with D keeps the
// digits of a small distance, and makes the distance from a frame to itself exactly 0.
//
// D itself is never stored. The logarithm of near frames reads U and V once to
// get the products here and once to write its result, a band of rows at a time,
// so that a tall frame passes through the caches only twice.
type Chord[T dense.Float] struct {
	U, V        dense.Matrix[T]
	Inner, Gram *dense.Matrix[T] // UᵀD and DᵀD
}

// band returns the height of a band: a few pages of memory, but enough rows
// that the p × p work on each does not count.
func (s *Space[T]) band() int { return min(s.N, max(1024/s.P, 8*s.P)) }

// Chord checks the arguments u and v, and returns their chord.
func (s *Space[T]) Chord(u, v *dense.Matrix[T]) (Chord[T], error) {
	if err := s.Shaped("stiefel: u", u); err != nil {
		return Chord[T]{}, err
	}
	if err := s.Shaped("stiefel: v", v); err != nil {
		return Chord[T]{}, err
	}
	w := &s.Work
	c := Chord[T]{*u, *v, w.Matrix(s.P, s.P), w.Matrix(s.P, s.P)}
	if s.measure(&c) {
		return c, nil
	}
	ends, err := s.Ends(u, v)
	if err != nil {
		return c, err
	}
	c.U, c.V = ends.U, ends.V
	s.measure(&c)
	return c, nil
}

// measure sets the chord's products, and reports whether both its ends are
// orthonormal to rounding.
func (s *Space[T]) measure(c *Chord[T]) bool {
	w, height := &s.Work, s.band()
	defer w.Release(w.Mark())
	buffer, defect, cross := w.Matrix(height, s.P), w.Matrix(s.P, s.P), w.Matrix(s.P, s.P)
	var keep T
	for i := 0; i < s.N; i, keep = i+height, 1 {
		rows := min(height, s.N-i)
		u, d := c.U.Band(i, rows), buffer.Band(0, rows)
		w.GramAdd(defect, u, keep)
		d.Combine(1, c.V.Band(i, rows), -1, u)
		w.TMulAdd(c.Inner, 1, u, d, keep)
		w.GramAdd(c.Gram, d, keep)
	}
	defect.AddDiagonal(-1)
	if !s.negligible(defect) {
		return false
	}
	cross.CombineT(1, c.Inner, 1, c.Inner) // VᵀV = UᵀU + UᵀD + DᵀU + DᵀD
	cross.Add(1, c.Gram)
	defect.Add(1, cross)
	return s.negligible(defect)
}

// SplitChord lends D in full, split at U.
func (s *Space[T]) SplitChord(c *Chord[T]) Split[T] {
	d := s.Work.Matrix(s.N, s.P)
	d.Combine(1, &c.V, -1, &c.U)
	s.Work.MulAdd(d, -1, &c.U, c.Inner, 1)
	return Split[T]{c.U, c.Inner, d}
}

// span sets dst ← U·a + (D − UUᵀD)·factor. dst may be U or V.
func (s *Space[T]) span(dst *dense.Matrix[T], c *Chord[T], a, factor *dense.Matrix[T]) {
	w, height := &s.Work, s.band()
	defer w.Release(w.Mark())
	buffer, result, along := w.Matrix(height, s.P), w.Matrix(height, s.P), w.Clone(a)
	w.MulAdd(along, -1, c.Inner, factor, 1)
	for i := 0; i < s.N; i += height {
		rows := min(height, s.N-i)
		u, d, x := c.U.Band(i, rows), buffer.Band(0, rows), result.Band(0, rows)
		w.Mul(x, u, along)
		d.Combine(1, c.V.Band(i, rows), -1, u)
		w.Mul(dst.Band(i, rows), d, factor) // a product hides the wait for memory, where a copy would not
		dst.Band(i, rows).Add(1, x)
	}
}

// normalSquare returns ‖(D − UUᵀD)·factor‖², with an error of about ε‖D‖².
func (s *Space[T]) normalSquare(c *Chord[T], factor *dense.Matrix[T]) float64 {
	w := &s.Work
	defer w.Release(w.Mark())
	gram, product := w.Clone(c.Gram), w.Matrix(s.P, s.P)
	w.SymMulAdd(gram, -1, c.Inner, c.Inner, 1)
	w.Mul(product, gram, factor)
	return product.Dot(factor)
}

// Along returns the length of the tangent U·a + (D − UUᵀD)·factor, and writes
// it to dst unless that is empty. dst may be U or V.
//
// The length comes from p × p matrices alone, except where that loses digits:
// where the chord is much the longer, and where the square underflows.
func (s *Space[T]) Along(dst *dense.Matrix[T], c *Chord[T], a, factor *dense.Matrix[T]) float64 {
	w := &s.Work
	defer w.Release(w.Mark())
	switch square, chord := s.Beta*a.Dot(a)+s.normalSquare(c, factor), max(c.Gram.Trace(), 1e-28); {
	case square > chord/16:
		if dst.Rows > 0 {
			s.span(dst, c, a, factor)
		}
		return math.Sqrt(square)
	case s.Spans && square > chord/1e4: // unlike bases of close spans
		if dst.Rows == 0 {
			dst = w.Matrix(s.N, s.P)
		}
		s.span(dst, c, a, factor)
		return dst.Norm()
	}
	x := Split[T]{c.U, a, w.Matrix(s.N, s.P)}
	if w.Mul(x.Normal, s.SplitChord(c).Normal, factor); s.Spans {
		s.Purify(x)
	}
	return s.Deliver(dst, x)
}

// Deliver returns the length of a tangent, and joins it into dst unless that is empty.
func (s *Space[T]) Deliver(dst *dense.Matrix[T], x Split[T]) float64 {
	length := s.Length(x)
	if dst.Rows > 0 {
		s.Join(dst, x)
	}
	return length
}

// Ends checks the arguments u and v, and returns their chord without its products.
func (s *Space[T]) Ends(u, v *dense.Matrix[T]) (c Chord[T], err error) {
	if c.U, err = s.Frame("stiefel: u", u); err == nil {
		c.V, err = s.Frame("stiefel: v", v)
	}
	return c, err
}
