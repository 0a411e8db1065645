package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/canonet/canonet/pkg/model"
)

// A reference is the law of one pair, written from the formulas with package
// math. It shares no code with the samplers.
type reference struct {
	p              float64
	mean, variance float64                 // of the weight, given an edge
	cdf            func(w float64) float64 // likewise; nil for a model without weights
}

func exists(p *model.Params, i, j int) bool {
	return p.Kind.TwoSided() || i < j || i > j && p.Kind == model.Directed
}

// eachPair calls f with the law of every pair that exists.
func eachPair(p *model.Params, f func(i, j int, r reference)) {
	total := floats.Sum(p.Src.Degree) + floats.Sum(p.Src.Strength) // the Chung-Lu sets have one or the other
	for i := range p.Src.Len() {
		for j := range dstOf(p).Len() {
			if exists(p, i, j) {
				f(i, j, pairLaw(p, i, j, total))
			}
		}
	}
}

func pairLaw(p *model.Params, i, j int, total float64) reference {
	src, dst := &p.Src, dstOf(p)
	switch p.Model {
	case model.ChungLu:
		return reference{p: min(1, src.Degree[i]*dst.Degree[j]/total), mean: 1}
	case model.ChungLuStrength:
		return poissonLaw(src.Strength[i] * dst.Strength[j] / total)
	}
	r, gap := reference{mean: 1}, 1.0 // gap is 1 − y
	switch p.Model {
	case model.Enhanced, model.Strength:
		beta := src.Beta[i] + dst.Beta[j]
		gap = -math.Expm1(-beta)
		r.mean, r.variance = 1/gap, math.Exp(-beta)/(gap*gap)
		r.cdf = func(w float64) float64 {
			if w < 1 {
				return 0
			}
			return -math.Expm1(-beta * math.Floor(w))
		}
	case model.Continuous:
		rate := src.Rate[i] + dst.Rate[j]
		r.mean, r.variance, r.cdf = 1/rate, 1/(rate*rate), distuv.Exponential{Rate: rate}.CDF
	}
	switch odds := math.Exp(-src.Theta[i]-dst.Theta[j]) / gap; {
	case odds > math.Exp(40):
		r.p = 1
	case odds > math.Exp(-40):
		r.p = odds / (1 + odds)
	}
	return r
}

func poissonLaw(rate float64) reference {
	p := -math.Expm1(-rate)
	if p == 0 {
		return reference{}
	}
	return reference{p, rate / p, rate / p * (1 + rate - rate/p), func(w float64) float64 {
		switch {
		case w < 1:
			return 0
		case rate > 1e7: // gonum's sum does not converge here; Cornish and Fisher's is within 1e-7
			z := min(max((math.Floor(w)+0.5-rate)/math.Sqrt(rate), -10), 10)
			return distuv.UnitNormal.CDF(z - (z*z-1)/(6*math.Sqrt(rate)))
		}
		return 1 - mathext.GammaIncReg(math.Floor(w)+1, rate)/p
	}}
}

// quantile returns about the least weight whose cdf reaches q.
func (r reference) quantile(q float64) float64 {
	lo, hi := 0.0, 50*r.mean
	for range 50 {
		if mid := (lo + hi) / 2; r.cdf(mid) < q {
			lo = mid
		} else {
			hi = mid
		}
	}
	return hi
}
