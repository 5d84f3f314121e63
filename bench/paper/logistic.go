package main

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// A logistic is the paper's model of the chance of success at a distance x:
// 1/(1 + exp(θ₀ + θ₁x)).
type logistic struct{ theta0, theta1 float64 }

func (m logistic) at(x float64) float64 { return 1 / (1 + math.Exp(m.theta0+m.theta1*x)) }

// radius returns the distance up to which the chance is at least 99%: 0 if it is
// nowhere that high, and NaN if the model does not fall with the distance.
func (m logistic) radius() float64 {
	if !(m.theta1 > 0) {
		return math.NaN()
	}
	return max(0, (-math.Log(99)-m.theta0)/m.theta1)
}

// rSquared returns the share of the variance of y that the model explains.
func (m logistic) rSquared(x, y []float64) float64 {
	estimates := make([]float64, len(x))
	for i := range x {
		estimates[i] = m.at(x[i])
	}
	return stat.RSquaredFrom(estimates, y, nil)
}

// fitLogistic maximises the likelihood of outcomes y, each 0 or 1, by Newton's
// method, to the paper's gradient of 1e-8. Where a threshold separates the
// outcomes, that gives a step at the threshold. If it fails, or if all outcomes
// are alike, the model is NaN.
func fitLogistic(x, y []float64) logistic {
	var m logistic
	for k := 0; k < 100 && stat.Variance(y, nil) > 0; k++ {
		var g0, g1, h00, h01, h11 float64
		for i, xi := range x {
			chance := m.at(xi)
			excess, weight := chance-y[i], chance*(1-chance)
			g0, g1 = g0+excess, g1+excess*xi
			h00, h01, h11 = h00+weight, h01+weight*xi, h11+weight*xi*xi
		}
		if math.Hypot(g0, g1) < 1e-8 {
			return m
		}
		det := h00*h11 - h01*h01
		m.theta0 += (h11*g0 - h01*g1) / det
		m.theta1 += (h00*g1 - h01*g0) / det
	}
	return logistic{math.NaN(), math.NaN()}
}
