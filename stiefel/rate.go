package stiefel

import "math"

// RateBound evaluates the convergence theorem of Mataigne, Zimmermann and Miolane
// (2025) for the [Backward] method. If the spectral norm of [A −Bᵀ; B C] stays
// below delta in every iteration, and (beta, delta) is admissible, then
//
//	‖Cₖ₊₁‖₂ ≤ rate·‖Cₖ‖₂ + O(‖Cₖ‖₂²),   rate < 1.
//
// No delta is admissible for β ≤ ¼, and the widest range is at β = ½. Where the
// theorem's formula has no meaning, the rate is +Inf.
func RateBound(beta, delta float64) (rate float64, admissible bool) {
	tau, square := math.Abs(1-2*beta), delta*delta
	if !(beta > 0 && delta > 0 && delta*(1+tau) < 1 && 2*delta*tau < 1) {
		return math.Inf(1), false
	}
	eta := tau * (1 + delta*tau + square*tau*tau*(2.0/3-math.Log1p(-2*tau*delta)))
	xi := 2*beta - eta*(1+2*beta*delta+4*beta*beta*square/3+square/6+delta*square/(6-square))
	alpha := math.Pow(delta*(1+tau), 4) / (1 - delta*(1+tau))
	if !(xi > 0 && eta*alpha < xi) {
		return math.Inf(1), false
	}
	kappa := max(6, eta*square/xi) / (6 - square)
	rate = eta*square*square/(6*xi*(6-square)) + (1+eta/xi)*kappa*alpha/(1-eta*alpha/xi)
	return rate, rate < 1
}
