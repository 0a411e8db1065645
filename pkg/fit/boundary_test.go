package fit

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/canonet/canonet/internal/network"
	"github.com/canonet/canonet/pkg/model"
)

// build returns the network whose pairs have the given weights; 0 is no edge.
func build(kind model.Kind, left, right int, weight func(i, j int) float64) *network.Network {
	n := &network.Network{Kind: kind, Left: network.Nodes{IDs: make([]int32, left)}, Right: network.Nodes{IDs: make([]int32, right)}}
	for i := range left {
		for j := range n.Dst().Len() {
			if w := weight(i, j); w > 0 && (kind.TwoSided() || i < j || i > j && kind == model.Directed) {
				e := &n.Edges
				e.Src, e.Dst, e.RealWeight = append(e.Src, int32(i)), append(e.Dst, int32(j)), append(e.RealWeight, w)
			}
		}
	}
	return n
}

func mustFit(t *testing.T, targets *model.Targets, m model.Model, opts Options) *model.Params {
	t.Helper()
	p, report, err := Fit(t.Context(), targets, m, opts)
	if err == nil {
		err = judge(p, report)
	}
	if err != nil {
		t.Fatalf("%s %s: %v", targets.Kind, m, err)
	}
	return p
}

func undirected(degree, strength []float64) *model.Targets {
	return &model.Targets{Kind: model.Undirected, Src: model.Constraints{Degree: degree, Strength: strength}}
}

func TestBoundaryNetworks(t *testing.T) {
	for name, linked := range map[string]func(i, j int) bool{
		"star":          func(i, j int) bool { return i == 0 || j == 0 },
		"complete":      func(_, _ int) bool { return true },
		"single edge":   func(i, j int) bool { return i == 0 && j == 1 },
		"nested":        func(i, j int) bool { return i+j < 60 },
		"almost nested": func(i, j int) bool { return i+j < 60 != (i+j == 59 && i%7 == 0) },
		"hub on a ring": func(i, j int) bool { return i == 0 || j == i+1 },
		"empty rows":    func(i, j int) bool { return i%3 == 0 && (i+j)%4 < 3 },
	} {
		t.Run(name, func(t *testing.T) {
			for _, kind := range kinds {
				n := build(kind, 60, 60, func(i, j int) float64 {
					if !linked(i, j) {
						return 0
					}
					return float64(1 + (i+1)*(j+2)%11)
				})
				for _, m := range fitted {
					if p := mustFit(t, n.Targets(), m, Options{}); m.UsesDegrees() {
						if err := checkSettled(n, p); err != nil {
							t.Errorf("%s %s: %v", kind, m, err)
						}
					}
				}
			}
		})
	}
}

func TestStrengthModelForbidsTheLeavesOfAStar(t *testing.T) {
	p := mustFit(t, undirected(nil, []float64{1006, 1, 2, 3, 1000}), model.Strength, Options{})
	eachPair(p, func(i, j int) {
		if probability, _ := law(p, i, j); (probability == 0) != (i > 0 && j > 0) {
			t.Errorf("pair (%d, %d) has probability %v", i, j, probability)
		}
	})
}

func TestSpecialParameters(t *testing.T) {
	inf := math.Inf(1)
	p := mustFit(t, undirected([]float64{2, 2, 2, 2, 0}, []float64{9, 9, 2, 2, 0}), model.Enhanced, Options{})
	if s := p.Src; s.Beta[0] == inf || s.Beta[2] != inf || s.Theta[2] == inf || s.Theta[4] != inf || s.Beta[4] != inf {
		t.Errorf("two nodes with weight to spare, and an isolated one: θ %v, β %v", s.Theta, s.Beta)
	}
	triangle := undirected([]float64{2, 2, 2}, []float64{20, 11, 11})
	if rate := mustFit(t, triangle, model.Continuous, Options{}).Src.Rate; math.Abs(rate[0]+0.4) > 1e-6 {
		t.Errorf("rates %v, want −0.4, 0.5, 0.5", rate)
	}
	for _, scale := range []float64{1e-200, 1e200} {
		mustFit(t, undirected(triangle.Src.Degree, []float64{20 * scale, 11 * scale, 11 * scale}), model.Continuous, Options{})
	}
	mustFit(t, undirected([]float64{0, 0}, []float64{0, 0}), model.Continuous, Options{})
}

func TestInfeasibleTargets(t *testing.T) {
	type v = []float64
	two := func(kind model.Kind, out, in v) *model.Targets {
		return &model.Targets{Kind: kind, Src: model.Constraints{Degree: out}, Dst: model.Constraints{Degree: in}}
	}
	for _, c := range []struct {
		targets *model.Targets
		model   model.Model
		want    string
	}{
		{undirected(v{3, 3, 1, 1}, nil), model.Binary, "add up to 6 and the degrees of their possible neighbours leave room for only 4 (the Erdős–Gallai"},
		{undirected(v{3, 1, 1, 0}, nil), model.Binary, "could be linked to is 2; see node Src[0]"},
		{undirected(v{0.5, 0.1, 0.1}, nil), model.Binary, "Erdős–Gallai"},
		{undirected(v{1, -1}, nil), model.Binary, "not negative; see node Src[1]"},
		{undirected(v{1, math.NaN()}, nil), model.ChungLu, "NaN"},
		{two(model.Directed, v{1, 1}, v{1, 0}), model.Binary, "out-degrees add up to 2 and the in-degrees to 1"},
		{two(model.Directed, v{2, 2, 0}, v{2, 1, 1}), model.Binary, "in-degree 2"},
		{two(model.Directed, v{2, 2, 1, 0}, v{2, 2, 0.5, 0.5}), model.Binary, "Fulkerson"},
		{two(model.Bipartite, v{3, 3, 1}, v{3, 3, 1}), model.Binary, "Gale–Ryser"},
		{undirected(v{2, 2, 2}, v{3, 1, 3}), model.Enhanced, "below its degree, as every edge weighs at least 1; see node Src[1]"},
		{undirected(v{1, 1, 0}, v{1, 1, 1}), model.Enhanced, "without edges"},
		{undirected(v{1, 1}, v{1, 0}), model.Continuous, "positive weight"},
		{undirected(v{2, 2, 2}, v{5, 2, 2}), model.Enhanced, "strength beyond degree of 3"},
		{undirected(v{2, 1, 1}, v{3, 2, 2}), model.Continuous, "can take only 3"},
		{undirected(nil, v{5, 2, 2}), model.Strength, "can take only 4"},
		{undirected(v{1, 1}, v{1e18, 1e18}), model.Enhanced, "INT64"},
		{undirected(nil, v{1e18, 1e18}), model.Strength, "INT64"},
		{undirected(nil, v{1e18, 1e18}), model.ChungLuStrength, "INT64"},
	} {
		err := Check(c.targets, c.model)
		if _, ok := errors.AsType[*InfeasibleError](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %v: got %v, want an InfeasibleError with %q", c.model, c.targets, err, c.want)
		}
	}
}

// Spread evenly these strengths would be allowed, but they cannot be spread.
func TestFitRefusesAPairThatWouldOverflow(t *testing.T) {
	targets := undirected(nil, append([]float64{3e17, 3e17}, slices.Repeat([]float64{1e12}, 8)...))
	if err := Check(targets, model.Strength); err != nil {
		t.Fatal(err)
	}
	_, _, err := Fit(t.Context(), targets, model.Strength, Options{})
	if _, ok := errors.AsType[*InfeasibleError](err); !ok || !strings.Contains(err.Error(), "INT64") {
		t.Errorf("got %v", err)
	}
}
