package stiefel

import (
	"github.com/orthoframe/orthoframe/internal/dense"
	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel/internal/mean"
)

// Mean sets dst to the weighted Riemannian mean of the points: the frame at which
// Σ wᵢ·Log(dst, pointsᵢ) = 0. Nil weights mean equal ones; others need not sum to 1.
//
// It descends Σ wᵢ·d(dst, pointsᵢ)² from the frame nearest to Σ wᵢ·pointsᵢ. Points
// that are clustered have one mean, found in a few rounds. Points spread over the
// manifold can have several, and the result is then the one that the descent reaches.
func (m *Manifold[T]) Mean(dst mat.Dense[T], points []mat.Dense[T], weights []float64) (Report, error) {
	if err := m.enter(dst); err != nil {
		return Report{}, err
	}
	defer m.leave()
	if err := m.checkPoints(points); err != nil {
		return Report{}, err
	}
	if err := checkWeights(weights, len(points)); err != nil {
		return Report{}, err
	}
	return reported(mean.Find(m.geometry, dense.Of(dst), points, weights, m.opts.descent()))
}
