package series

import "github.com/orthoframe/orthoframe/internal/dense"

// A stack is square matrices that follow each other in memory, so that a sum
// of two products, or several linear combinations, are a single product.
type stack[T dense.Float] struct {
	item []dense.Matrix[T]
	pair []dense.Matrix[T] // item i above item i + 1
	flat dense.Matrix[T]   // an item to a row
}

func newStack[T dense.Float](count, p int) stack[T] {
	tall := dense.New[T](count*p, p)
	views := make([]dense.Matrix[T], 2*count-1)
	s := stack[T]{views[:count], views[count:], dense.Shape(tall.Data, count, p*p)}
	for i := range s.item {
		s.item[i] = tall.Band(i*p, p)
	}
	for i := range s.pair {
		s.pair[i] = tall.Band(i*p, 2*p)
	}
	return s
}

// combine sets count items from first on to combinations of the terms items of
// x from start on. The weights have a row for each result.
func (s *stack[T]) combine(w *dense.Work[T], first, count int, weights []T, x *stack[T], start, terms int) {
	w.Mul(s.flat.Band(first, count), dense.Shape(weights, count, terms), x.flat.Band(start, terms))
}
