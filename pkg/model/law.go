package model

import (
	"math"

	"github.com/canonet/canonet/internal/portable"
)

// Certain is the log-odds beyond which a pair always has an edge. Below
// −Certain it never has one.
const Certain = 40

// LogOdds returns log(p/(1−p)) for a pair of a maximum-entropy model, where
// theta is θi+θj and beta is βi+βj.
//
// A theta above 2·Certain forbids the pair whatever its beta: no beta whose
// weights fit INT64 could make up for it. For any other pair, a beta that is
// not positive lies outside the law's domain, and the result is NaN.
func LogOdds(theta, beta float64) float64 {
	switch {
	case theta > 2*Certain:
		return math.Inf(-1)
	case math.IsInf(beta, 1):
		return -theta
	case beta <= 0:
		return math.NaN()
	}
	return -theta - portable.Log(-portable.Expm1(-beta))
}

// Probability returns the probability of an edge, where theta is θi+θj and
// beta is βi+βj. It gives the same bits on every CPU.
func Probability(theta, beta float64) float64 {
	switch l := LogOdds(theta, beta); {
	case l > Certain:
		return 1
	case l < -Certain:
		return 0
	default:
		return 1 / (1 + portable.Exp(-l))
	}
}
