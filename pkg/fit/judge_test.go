package fit

import (
	"fmt"
	"math"

	"github.com/canonet/canonet/pkg/model"
)

// The judge evaluates stored parameters pair by pair, with package math and
// nothing from the solver.

// law returns the probability and the expected weight of the pair (i, j).
func law(p *model.Params, i, j int) (probability, weight float64) {
	a, b := &p.Src, &p.Dst
	if p.Kind == model.Undirected {
		b = a
	}
	theta, beta := a.Theta[i]+b.Theta[j], math.Inf(1)
	if theta > 2*model.Certain {
		return 0, 0
	}
	if a.Beta != nil {
		beta = a.Beta[i] + b.Beta[j]
	}
	mean := -1 / math.Expm1(-beta)
	switch logOdds := math.Log(mean) - theta; {
	case logOdds < -model.Certain:
		return 0, 0
	case logOdds > model.Certain:
		probability = 1
	default:
		probability = 1 / (1 + math.Exp(-logOdds))
	}
	if p.Model == model.Continuous {
		mean = 1 / (a.Rate[i] + b.Rate[j])
	}
	if !(mean > 0) {
		return math.NaN(), math.NaN()
	}
	return probability, probability * mean
}

func destinations(p *model.Params) model.Side {
	if p.Kind == model.Undirected {
		return p.Src
	}
	return p.Dst
}

// eachPair calls f on every pair; an undirected one comes in both orders.
func eachPair(p *model.Params, f func(i, j int)) {
	for i := range p.Src.Len() {
		for j := range destinations(p).Len() {
			if i != j || p.Kind.TwoSided() {
				f(i, j)
			}
		}
	}
}

// judgedPairs bounds the judge's work at each end. In a network with more pairs
// than this it takes evenly spaced nodes, each with all its pairs.
const judgedPairs = 2_000_000

// trueError returns the worst relative error of p against its targets.
func trueError(p *model.Params) (worst float64) {
	sides := [2]model.Side{p.Src, destinations(p)}
	stride := 1 + sides[src].Len()*sides[dst].Len()/judgedPairs
	compare := func(got float64, want []float64, node int) {
		if want != nil && got != want[node] {
			worst = max(worst, math.Abs(got-want[node])/want[node])
		}
	}
	for end, side := range sides {
		for node := 0; node < side.Len(); node += stride {
			var degree, strength float64
			for other := range sides[1-end].Len() {
				if other != node || p.Kind.TwoSided() {
					pair := [2]int{node, other}
					probability, weight := law(p, pair[end], pair[1-end])
					degree, strength = degree+probability, strength+weight
				}
			}
			compare(degree, side.Degree, node)
			compare(strength, side.Strength, node)
		}
		if p.Kind == model.Undirected {
			break
		}
	}
	return worst
}

// judge returns an error unless p is valid, meets the default tolerance, and
// is no worse than reported.
func judge(p *model.Params, report Report) error {
	if err := p.Check(); err != nil {
		return err
	}
	if got := trueError(p); !(got <= DefaultTolerance && got <= 1.05*report.MaxRelativeError+1e-12) {
		return fmt.Errorf("the true error is %g, and the reported one %g", got, report.MaxRelativeError)
	}
	return nil
}
