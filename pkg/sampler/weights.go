package sampler

import (
	"fmt"
	"math"
	"slices"

	"github.com/canonet/canonet/internal/rng"
	"github.com/canonet/canonet/pkg/model"
)

// maxMeanWeight is the largest mean that an integer weight may have. It then
// overflows INT64 with a probability of e^−128.
const maxMeanWeight = 0x1p56

// weights draws the weight of a pair, given that it has an edge.
type weights struct {
	model    model.Model
	src, dst []float64 // by index: β, rate or strength
	total    float64   // of the strengths
}

// newWeights returns an error if some possible edge has no weight to draw.
func newWeights(p *model.Params) (weights, error) {
	w := weights{model: p.Model}
	switch p.Model {
	case model.Enhanced, model.Strength:
		w.src, w.dst = p.Src.Beta, dstOf(p).Beta
		switch i, j, sum := leastSum(p, w.src, w.dst, 2*model.Certain, 1/maxMeanWeight); {
		case sum <= 0:
			return w, fmt.Errorf("the nodes at index %d and %d have βi+βj = %g, which must be positive", i, j, sum)
		case sum < 1/maxMeanWeight:
			return w, fmt.Errorf("the nodes at index %d and %d have a mean weight of %.3g, which could overflow INT64", i, j, 1/sum)
		}
	case model.Continuous:
		const leastRate = 1e-300
		w.src, w.dst = p.Src.Rate, dstOf(p).Rate
		if i, j, sum := leastSum(p, w.src, w.dst, model.Certain, leastRate); sum < leastRate {
			return w, fmt.Errorf("the rates of the nodes at index %d and %d add up to %g, which must be at least %g", i, j, sum, leastRate)
		}
	case model.ChungLuStrength:
		w.src, w.dst, w.total = propensities(p)
		if len(w.src) > 0 && len(w.dst) > 0 {
			if mean := slices.Max(w.src) / w.total * slices.Max(w.dst); mean > maxMeanWeight || math.IsInf(w.total, 1) {
				return w, fmt.Errorf("strengths up to %.3g give weights that could overflow INT64", slices.Max(w.src))
			}
		}
	}
	return w, nil
}

// draw appends to e a weight for each of the given edges. scratch has an element
// for each.
func (w *weights) draw(e *model.Edges, src, dst []int32, stream *rng.Stream, scratch []float64) {
	src, dst = src[:len(scratch)], dst[:len(scratch)]
	switch w.model {
	case model.Enhanced, model.Strength:
		stream.FillExp(scratch)
		weight := extend(&e.IntWeight, len(scratch))
		for k, x := range scratch {
			weight[k] = 1 + int64(x/(w.src[src[k]]+w.dst[dst[k]]))
		}
	case model.Continuous:
		stream.FillExp(scratch)
		weight := extend(&e.RealWeight, len(scratch))
		for k, x := range scratch {
			weight[k] = x / (w.src[src[k]] + w.dst[dst[k]])
		}
	case model.ChungLuStrength:
		weight := extend(&e.IntWeight, len(scratch))
		for k := range weight {
			weight[k] = stream.PositivePoisson(float64(w.src[src[k]] / w.total * w.dst[dst[k]]))
		}
	}
}

// extend lengthens a column by n elements, and returns them.
func extend[T any](column *[]T, n int) []T {
	from := len(*column)
	*column = slices.Grow(*column, n)[:from+n]
	return (*column)[from:][:n]
}
