package sampler

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/canonet/canonet/pkg/model"
)

// The sample sizes, which the biased samplers of biased_test.go get too.
const (
	pairReplicates  = 40_000
	graphReplicates = 100_000
	meanReplicates  = 400
)

// sparse has pair probabilities of 0.001 to 0.002, but for a few hubs.
var sparse = randomNodes(1200, 0.7, 1)

func TestExactPairs(t *testing.T) {
	eachCell(t, func(t *testing.T, kind model.Kind, m model.Model) {
		for _, set := range []struct {
			name       string
			nodes      []node
			replicates int
		}{
			{"heterogeneous", heterogeneous, pairReplicates},
			{"negative", negative, pairReplicates},
			{"crowded", crowded, pairReplicates / 100},
		} {
			p := params(kind, m, set.nodes)
			for _, a := range algorithms {
				s, rejected := mustNew(t, p, a, 1), 0
				err := checkPairs(p, func(dst *model.Edges, r int) int {
					rejected += s.whole(dst, r)
					return 0
				}, set.replicates**scale)
				if err != nil {
					t.Errorf("%s, %s: %v", set.name, a, err)
				}
				if rejected == 0 && a != BruteForce {
					t.Errorf("%s, %s: no candidate was rejected, so rejection went untested", set.name, a)
				}
			}
		}
	})
}

func TestExactWholeGraphs(t *testing.T) {
	eachCell(t, func(t *testing.T, kind model.Kind, m model.Model) {
		nodes := tiny
		switch {
		case kind == model.Directed:
			nodes = tiny[1:]
		case kind.TwoSided():
			nodes = tiny[:3] // against 2
		}
		p := params(kind, m, nodes)
		for _, a := range algorithms {
			if err := checkGraphs(p, mustNew(t, p, a, 2).whole, graphReplicates**scale); err != nil {
				t.Errorf("%s: %v", a, err)
			}
		}
	})
}

func TestExactSparseMeans(t *testing.T) {
	eachCell(t, func(t *testing.T, kind model.Kind, m model.Model) {
		p := params(kind, m, sparse)
		exact := exactMoments(p)
		for _, a := range algorithms {
			replicates := meanReplicates * *scale
			if a == BruteForce {
				replicates /= 4
			}
			if err := exact.checkMeans(p, mustNew(t, p, a, 3).whole, replicates); err != nil {
				t.Errorf("%s: %v", a, err)
			}
		}
	})
}

// One pair this rare cannot be counted, but a class of them can. The large
// classes also have many more nodes than one walk has rows.
func TestExactRarePairs(t *testing.T) {
	classes := []struct {
		node
		size int
	}{{node{10.36, inf}, 60_000}, {node{6.9, 3}, 20_000}, {node{6.93, inf}, 20_000}, {node{3, 0.3}, 40}, {node{1, 0.5}, 1}}
	var nodes []node
	var classOf []int
	for c, class := range classes {
		nodes = append(nodes, slices.Repeat([]node{class.node}, class.size)...)
		classOf = append(classOf, slices.Repeat([]int{c}, class.size)...)
	}
	for _, kind := range []model.Kind{model.Undirected, model.Directed, model.Bipartite} {
		for _, m := range []model.Model{model.Binary, model.Enhanced} {
			p := &model.Params{Kind: kind, Model: m, Src: sideOf(m, nodes)}
			if kind != model.Undirected {
				p.Dst = p.Src
			}
			for a, replicates := range map[Algorithm]int{Fast: 1500 * *scale, Paper: 60 * *scale} {
				s, counts := mustNew(t, p, a, 11), [5][5]float64{}
				var e model.Edges
				for r := range replicates {
					s.whole(&e, r)
					for k, i := range e.Src {
						counts[classOf[i]][classOf[e.Dst[k]]]++
					}
				}
				for b := range classes {
					for c := range classes {
						pairs := float64(classes[b].size * (classes[c].size - count(b == c && !kind.TwoSided())))
						if kind == model.Undirected {
							pairs *= float64(1+cmp.Compare(c, b)) / 2
						}
						law := pairLaw(p, slices.Index(classOf, b), slices.Index(classOf, c), 0)
						if n := pairs * float64(replicates); binomialTail(counts[b][c], n, law.p) < alpha/25 {
							t.Errorf("%s %s %s: classes %d and %d have %v edges, want %.1f", kind, m, a, b, c, counts[b][c], n*law.p)
						}
					}
				}
			}
		}
	}
}

// The sets are only worth their time while they put unequal nodes in one cell,
// so that a bound is well above some pair's hazard, for each of the fast loops.
func TestSetsHaveLooseCells(t *testing.T) {
	for _, m := range []model.Model{model.Binary, model.Enhanced} {
		for _, nodes := range [][]node{heterogeneous, negative, tiny, crowded} {
			s := mustNew(t, params(model.Undirected, m, nodes), Fast, 0)
			loose := func(spans ...span) bool {
				return slices.ContainsFunc(spans, func(s span) bool { return s.size > 1 && s.bound > 1.05*s.sure })
			}
			var dense, own, wide, rest bool
			for _, table := range s.visitor.(*fast).tables {
				dense, own, wide = dense || loose(table().dense...), own || loose(table().own), wide || slices.ContainsFunc(table().wide, func(l lane) bool {
					return l.size > 1 && float64(l.sure) < 0x1p64/1.05
				})
				rest = rest || slices.ContainsFunc(table().rest.stretches, func(s stretch) bool {
					return s.density > 0 && float64(s.sure) < 0x1p32/1.05
				})
			}
			if !dense || !own || !rest || len(nodes) == len(crowded) && (!wide || len(s.blocks) < 3) {
				t.Errorf("%s on %d nodes in %d blocks: loose spans are dense %v, own %v, wide %v, in a row %v",
					m, len(nodes), len(s.blocks)-1, dense, own, wide, rest)
			}
		}
	}
}

// Likewise, the sets must have spans that run over several cells.
func TestSetsHaveJoinedSpans(t *testing.T) {
	for _, m := range []model.Model{model.Binary, model.Enhanced} {
		for _, nodes := range [][]node{heterogeneous, crowded, sparse} {
			f, joined := mustNew(t, params(model.Undirected, m, nodes), Fast, 0).visitor.(*fast), false
			for _, table := range f.tables {
				stretches := table().rest.stretches
				for k := range len(stretches) - 2 {
					s := stretches[k]
					size := math.Round(float64(stretches[k+1].begin-s.begin) * float64(s.density) * 0x1p-64)
					cell, _ := slices.BinarySearch(f.start, int32(s.first))
					joined = joined || int32(size) > f.start[cell+1]-f.start[cell]
				}
			}
			if !joined {
				t.Errorf("%s on %d nodes: no span has more than one cell", m, len(nodes))
			}
		}
	}
}

// A perfectly nested matrix has a level of θ for every node, far beyond the
// range of exp, and here more levels than there are cells.
func TestCertainAndImpossiblePairs(t *testing.T) {
	const n = maxCells + 50
	p := &model.Params{Kind: model.Bipartite, Model: model.Binary}
	for i := range n {
		p.Src.Theta = append(p.Src.Theta, 82*float64(i))
		p.Dst.Theta = append(p.Dst.Theta, -82*float64(i)-41)
	}
	for _, a := range algorithms {
		var e model.Edges
		mustNew(t, p, a, 4).whole(&e, 0)
		seen := make([]bool, n*n)
		for k, i := range e.Src {
			if j := e.Dst[k]; i > j || seen[i*n+j] {
				t.Fatalf("%s: (%d, %d) is impossible or repeated", a, i, j)
			}
			seen[i*n+e.Dst[k]] = true
		}
		if e.Len() != n*(n+1)/2 {
			t.Errorf("%s: %d edges, want %d", a, e.Len(), n*(n+1)/2)
		}
	}
}
