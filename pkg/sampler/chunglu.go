package sampler

import (
	"math"
	"slices"

	"github.com/canonet/canonet/internal/portable"
	"github.com/canonet/canonet/pkg/model"
)

// propensities returns the targets that a Chung-Lu model multiplies, for both
// ends, and the sum that it divides by.
func propensities(p *model.Params) (src, dst []float64, total float64) {
	src, dst = p.Src.Degree, dstOf(p).Degree
	if p.Model == model.ChungLuStrength {
		src, dst = p.Src.Strength, dstOf(p).Strength
	}
	for _, k := range src {
		total += k
	}
	return src, dst, total
}

// dstOf returns the parameters of the nodes that Edges.Dst indexes.
func dstOf(p *model.Params) *model.Side {
	if p.Kind == model.Undirected {
		return &p.Src
	}
	return &p.Dst
}

// chungLuTheta returns the θ for which e^(−θi−θj) is k_i k_j / total.
func chungLuTheta(targets []float64, total float64) []float64 {
	theta := make([]float64, len(targets))
	for i, k := range targets {
		theta[i] = math.Inf(1)
		if total > 0 {
			theta[i] = -portable.Log(k / math.Sqrt(total))
		}
	}
	return theta
}

// Capped returns the number of pairs of a [model.ChungLu] ensemble for which
// k_i k_j / Σk exceeds 1, so that their probability is capped. It is 0 for any
// other model.
func Capped(p *model.Params) int64 {
	if p.Model != model.ChungLu {
		return 0
	}
	src, dst, total := propensities(p)
	sorted := slices.Sorted(slices.Values(dst))
	var pairs int64
	for i, k := range src {
		first, _ := slices.BinarySearchFunc(sorted, k, func(kj, ki float64) int {
			if ki*kj > total {
				return 1
			}
			return -1
		})
		pairs += int64(len(sorted) - first)
		if !p.Kind.TwoSided() && k*dst[i] > total {
			pairs-- // (i, i) is no pair
		}
	}
	if p.Kind == model.Undirected {
		return pairs / 2
	}
	return pairs
}
