//go:build wasm

package main

import (
	"slices"

	"github.com/orthoframe/orthoframe/stiefel"
)

// A space is what tells one Manifold from another. Subspaces have no beta. An
// entry has 2 parts if it is complex, and otherwise 1.
type space struct{ n, p, subspace, beta, tolerance, starts, parts float64 }

type entry struct {
	space    space
	manifold *stiefel.Manifold[float64]
}

// recent has the Manifolds last used, the latest first, with their scratch memory
// warm. Its length trades that memory against making one anew.
var recent [8]entry

// manifold returns the space's Manifold, which may displace the one longest unused.
func (s *space) manifold() (*stiefel.Manifold[float64], error) {
	if recent[0].space == *s {
		return recent[0].manifold, nil
	}
	at := slices.IndexFunc(recent[:], func(e entry) bool { return e.space == *s })
	if at < 0 {
		m, err := s.build()
		if err != nil {
			return nil, err
		}
		at = len(recent) - 1
		recent[at] = entry{*s, m}
	}
	found := recent[at]
	copy(recent[1:], recent[:at])
	recent[0] = found
	return found.manifold, nil
}

func (s *space) build() (*stiefel.Manifold[float64], error) {
	opts := &stiefel.Options{Tolerance: s.tolerance, Starts: int(s.starts), Complex: s.parts == 2}
	if s.subspace != 0 {
		return stiefel.NewGrassmann[float64](int(s.n), int(s.p), opts)
	}
	return stiefel.New[float64](int(s.n), int(s.p), s.beta, opts)
}
