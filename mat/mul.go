package mat

import "github.com/orthoframe/orthoframe/internal/dense"

// Mul sets dst ← a·b. The destination may overlap a or b in any way.
// If a sum overflows, the error is [ErrRange].
func Mul[T Float](dst, a, b Dense[T]) error {
	if err := a.raw().Check("mat: a"); err != nil {
		return err
	}
	if err := b.raw().CheckShape("mat: b", a.Cols, b.Cols); err != nil {
		return err
	}
	if err := dst.raw().CheckShape("mat: dst", a.Rows, b.Cols); err != nil {
		return err
	}
	if err := b.raw().CheckFinite("mat: b"); err != nil {
		return err
	}
	// Building the product apart serves both an overlap and an overflow.
	var w dense.Work[T]
	product := dense.New[T](dst.Rows, dst.Cols)
	w.Mul(product, a.raw(), b.raw())
	if err := checkRange("mat: a·b", product); err != nil {
		return err
	}
	dst.raw().Copy(product)
	return nil
}
