package sampler

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/canonet/canonet/pkg/model"
)

var (
	inf        = math.Inf(1)
	algorithms = []Algorithm{Fast, Paper, BruteForce}
)

// A node has a θ and a β, from which params derives what any model needs.
type node struct{ theta, beta float64 }

// Nodes on one line share a cell without being equal. In binary models p runs
// from 1e-6 to 1; β runs from 1e-9 to +Inf, and one is negative.
var (
	heterogeneous = []node{
		{-41.5, 0.5},
		{-0.56, 2.2}, {-0.53, inf}, {-0.505, 3}, // dense
		{0.255, 0.71}, {0.28, 0.8}, {0.31, 0.95}, // sparse, but only just
		{1.505, 0.0200}, {1.56, 0.0230},
		{7, 1e-9}, {7.06, 1.1e-9},
		{19, -5e-10},
		{20, 1.5e-9},
		{45, 0.1},
		{inf, inf},
	}
	// The negative β nearly cancels another, and a pair with itself has no law.
	negative = []node{
		{0.9, -0.3}, {13, 0.300001},
		{0.755, 0.31}, {0.81, 0.36},
		{-0.56, inf}, {-0.505, 2.5},
		{2, 1}, {2.06, 1.3},
	}
	tiny = []node{{0.255, 0.71}, {-0.56, inf}, {0.31, 0.95}, {-0.505, 2.2}, {1.2, -0.4}}
	// Large cells, in several blocks.
	crowded = slices.Concat(slices.Repeat(heterogeneous[1:7], 24), randomNodes(20, -1, 2))
)

// randomNodes returns nodes with θ from least up, heavy-tailed in degree.
func randomNodes(n int, least float64, seed uint64) []node {
	r := rand.New(rand.NewPCG(seed, 0))
	nodes := make([]node, n)
	for i := range nodes {
		nodes[i] = node{least + max(3-r.ExpFloat64()/1.5, 0), []float64{inf, 2, 0.3}[i%3] * (0.1 + r.Float64())}
	}
	return nodes
}

// params gives the nodes to both ends. They meet a different partner of
// themselves on a second side, and there the negative β is made positive.
func params(kind model.Kind, m model.Model, nodes []node) *model.Params {
	p := &model.Params{Kind: kind, Model: m, Src: sideOf(m, nodes)}
	switch other := slices.Clone(nodes); {
	case kind == model.Directed:
		for i := range other {
			other[i].theta += 0.125 * float64(1+i/4%2)
		}
		p.Dst = sideOf(m, other)
	case kind.TwoSided():
		for i := range other {
			other[i].beta = max(other[i].beta, -2*other[i].beta)
		}
		slices.Reverse(other)
		p.Dst = sideOf(m, other[1:])
	}
	return p
}

func sideOf(m model.Model, nodes []node) (s model.Side) {
	// Chung-Lu targets are scaled so that k_i k_j / Σk is about e^(−θi−θj).
	fitness, total := func(n node) float64 { return math.Exp(-max(n.theta, -10)) }, 0.0
	for _, n := range nodes {
		total += fitness(n)
	}
	for _, n := range nodes {
		switch m {
		case model.Binary:
			s.Theta = append(s.Theta, n.theta)
		case model.Enhanced:
			s.Theta, s.Beta = append(s.Theta, n.theta), append(s.Beta, n.beta)
		case model.Strength:
			beta := max(n.theta, 0) + n.beta
			if len(nodes) < 20 {
				beta = n.beta
			} else if math.IsInf(beta, 1) {
				beta = max(n.theta, 0.1)
			}
			s.Theta, s.Beta = append(s.Theta, beta), append(s.Beta, beta)
		case model.Continuous:
			s.Theta, s.Rate = append(s.Theta, n.theta), append(s.Rate, min(n.beta, 50))
		case model.ChungLu:
			s.Degree = append(s.Degree, fitness(n)*total)
		case model.ChungLuStrength:
			s.Strength = append(s.Strength, fitness(n)*total)
		}
	}
	return s
}

// tableCells yields every kind with every model that it has.
func tableCells(yield func(model.Kind, model.Model) bool) {
	for _, kind := range []model.Kind{model.Undirected, model.Directed, model.Bipartite, model.Hypergraph} {
		for _, m := range []model.Model{
			model.Binary, model.Enhanced, model.Strength, model.Continuous, model.ChungLu, model.ChungLuStrength,
		} {
			if model.Check(kind, m) == nil && !yield(kind, m) {
				return
			}
		}
	}
}

func eachCell(t *testing.T, f func(t *testing.T, kind model.Kind, m model.Model)) {
	for kind, m := range tableCells {
		t.Run(string(kind)+"/"+string(m), func(t *testing.T) {
			t.Parallel()
			f(t, kind, m)
		})
	}
}

// A source draws whole replicates, and returns the candidates that it rejected.
type source func(dst *model.Edges, replicate int) int

func mustNew(t testing.TB, p *model.Params, a Algorithm, seed uint64) *Sampler {
	t.Helper()
	s, err := New(p, Options{Algorithm: a, Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func (s *Sampler) whole(dst *model.Edges, replicate int) int {
	dst.Reset()
	return s.Draw(dst, replicate, 0, s.Focals())
}
