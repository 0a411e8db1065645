package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/canonet/canonet/internal/solve"
	"github.com/canonet/canonet/pkg/model"
)

// awkward returns the targets of a network with hubs whose p is near 1, nodes
// whose strength is their degree, weights from 1 to 1e10, and a node so heavy
// that its β is negative. If full, one node is linked to all others.
func awkward(kind model.Kind, nodes int, full bool) *model.Targets {
	r := rand.New(rand.NewPCG(7, 7))
	return build(kind, nodes, nodes, func(i, j int) float64 {
		low := min(i, j)
		switch hub := low < 3; {
		case hub && (!full || low != 1) && r.Float64() > 0.97, !hub && r.Float64() > 0.03:
			return 0
		case i%5 == 4 || j%5 == 4:
			return 1
		case low == 0 && i+j < nodes/10:
			return math.Round(1e10 * (0.5 + r.Float64()/2))
		case max(i, j) < nodes/10:
			return math.Round(math.Pow(10, 9*r.Float64()))
		}
		return math.Round(math.Pow(10, 3*r.Float64()))
	}).Targets()
}

func TestGridAgreesWithExactSums(t *testing.T) {
	for _, kind := range kinds {
		for _, full := range []bool{false, true} {
			targets := awkward(kind, 300, full)
			for _, m := range fitted {
				exact := mustFit(t, targets, m, Options{path: solve.Exact})
				grid := mustFit(t, targets, m, Options{path: solve.Grid})
				if m.Weighted() && slices.Equal(slices.Concat(exact.Src.Beta, exact.Src.Rate), slices.Concat(grid.Src.Beta, grid.Src.Rate)) {
					t.Errorf("%s %s: the two paths give the same bits, so the grid was not used", kind, m)
				}
				if m == model.Enhanced && kind == model.Undirected && (slices.Min(grid.Src.Beta) >= 0 || !math.IsInf(grid.Src.Beta[4], 1)) {
					t.Errorf("the network lacks a negative or an infinite β")
				}
				var worst float64
				eachPair(exact, func(i, j int) {
					p, w := law(exact, i, j)
					q, v := law(grid, i, j)
					worst = max(worst, math.Abs(p-q), math.Abs(w-v)/(1+w))
				})
				if !(worst < 1e-5) {
					t.Errorf("%s %s: a pair differs by %g", kind, m, worst)
				}
			}
		}
	}
}
