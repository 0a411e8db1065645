package stats

import (
	"math"
	"slices"
)

func init() {
	register(family{
		members:      []Statistic{{Name: "total_weight", About: "sum of the edges' weights"}},
		order:        20,
		needsWeights: true,
		prepare:      single(totalWeight),
	})
}

func totalWeight(r *replicate) float64 {
	var sum wideSum
	if len(r.edges.RealWeight) == 0 {
		for _, w := range r.edges.IntWeight {
			sum = sum.plus(w)
		}
		return sum.float()
	}
	// Real weights are added in fixed point, 62 bits below the largest, since a
	// floating-point sum would depend on their order.
	_, exponent := math.Frexp(slices.Max(r.edges.RealWeight))
	shift := min(62-exponent, 1023)
	scale := math.Ldexp(1, shift)
	for _, w := range r.edges.RealWeight {
		sum = sum.plus(int64(float64(w*scale) + 0.5))
	}
	return sum.float() / scale
}
