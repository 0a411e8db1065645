package sampler

import (
	"cmp"
	"crypto/sha256"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/canonet/canonet/pkg/model"
)

var update = flag.Bool("update", false, "write the golden file of a new stream version")

type edge struct {
	src, dst int32
	weight   float64
}

func sorted(e *model.Edges) []edge {
	edges := make([]edge, e.Len())
	for k := range edges {
		edges[k] = edge{e.Src[k], e.Dst[k], e.Weight(k)}
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Or(cmp.Compare(a.src, b.src), cmp.Compare(a.dst, b.dst)) })
	return edges
}

// goldenParams has sparse and dense cells in several blocks. Its values are
// exact quotients, which no CPU computes differently.
func goldenParams(kind model.Kind, m model.Model) *model.Params {
	side := func(n, stride int) (s model.Side) {
		for i := range n {
			rank := float64(i*stride%n + 1)
			s.Theta = append(s.Theta, 3-90/(rank+17))
			s.Degree, s.Strength = append(s.Degree, 900/(rank+3)), append(s.Strength, 90000/(rank*rank))
			s.Rate = append(s.Rate, rank/700)
			if m == model.Enhanced {
				s.Beta = append(s.Beta, []float64{inf, 3 / rank, rank / 900}[i%3])
			}
		}
		if m == model.Strength {
			for i := range s.Theta {
				s.Theta[i] = float64(i+1) / 97
			}
			s.Beta = s.Theta
		}
		return s
	}
	p := &model.Params{Kind: kind, Model: m, Src: side(499, 7)}
	if kind != model.Undirected {
		p.Dst = side(499-100*count(kind.TwoSided()), 11)
	}
	return p
}

// A stream is a promise: stored ensembles draw their replicates again from it.
// If this fails, keep the old stream and add a new one.
func TestGoldenStream(t *testing.T) {
	var got strings.Builder
	pin := func(name string, p *model.Params) {
		for _, a := range algorithms {
			s, err := New(p, Options{Algorithm: a, Stream: 1, Seed: 1<<53 - 1})
			if err != nil {
				t.Fatal(err)
			}
			var e model.Edges
			s.whole(&e, 123456)
			digest := sha256.Sum256(fmt.Append(nil, sorted(&e), s.load))
			fmt.Fprintf(&got, "%s %s %s %s %d %x\n", name, p.Kind, p.Model, a, e.Len(), digest[:8])
		}
	}
	for kind, m := range tableCells {
		pin("plain", goldenParams(kind, m))
	}
	for _, kind := range []model.Kind{model.Undirected, model.Directed} {
		pin("extremes", params(kind, model.Enhanced, heterogeneous))
		pin("negative", params(kind, model.Enhanced, negative))
		pin("large-cell", params(kind, model.Enhanced, slices.Repeat([]node{{3.75, 1}}, 2600)))
		for _, boxes := range []int{2000, 2100} { // within and beyond the most cells
			nodes := make([]node, boxes)
			for i := range nodes {
				nodes[i] = node{2 + float64(i%100)/2, math.Ldexp(1, -i/100-3)}
			}
			pin(fmt.Sprint(boxes, "-boxes"), params(kind, model.Enhanced, nodes))
		}
	}
	const path = "testdata/stream1.golden"
	if *update {
		if err := os.WriteFile(path, []byte(got.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if want, err := os.ReadFile(path); err != nil || got.String() != string(want) {
		t.Errorf("stream 1 differs from %s (%v):\n%s", path, err, &got)
	}
}

func TestAnyPartitionGivesTheSameEdges(t *testing.T) {
	eachCell(t, func(t *testing.T, kind model.Kind, m model.Model) {
		r := rand.New(rand.NewPCG(5, 5))
		for _, a := range algorithms {
			var whole model.Edges
			mustNew(t, goldenParams(kind, m), a, 6).whole(&whole, 7)
			for _, longest := range []int{12, 300} {
				var pieces model.Edges
				s := mustNew(t, goldenParams(kind, m), a, 6)
				for hi := s.Focals(); hi > 0; {
					lo := max(hi-r.IntN(longest), 0)
					s.Draw(&pieces, 7, lo, hi)
					hi = lo
				}
				if !slices.Equal(sorted(&pieces), sorted(&whole)) {
					t.Errorf("%s: pieces of up to %d focal nodes differ from the whole", a, longest)
				}
			}
		}
	})
}

// overlap adds the number of pairs that are in both a and b, which for
// independent draws of n pairs with probability 1/4 is binomial.
func (s *sum) overlap(a, b []bool) {
	const p = 0.25
	both := 0
	for k := range a {
		both += count(a[k] && b[k])
	}
	n := float64(len(a))
	s.add(float64(both), n*p*p, n*p*p*(1-p*p))
}

// In these matrices every pair has the same law, so two rows that shared a
// stream would be equal. Long rows have a block each, and short ones share it.
func TestNeighboursAreUncorrelated(t *testing.T) {
	const rows = 8
	for _, columns := range []int{40, 4200} {
		params := &model.Params{Kind: model.Bipartite, Model: model.Binary}
		params.Src.Theta, params.Dst.Theta = make([]float64, rows), slices.Repeat([]float64{math.Log(3)}, columns)
		for _, a := range algorithms {
			matrix := func(s *Sampler, replicate int) []bool {
				var e model.Edges
				s.whole(&e, replicate)
				m := make([]bool, rows*columns)
				for k, i := range e.Src {
					m[int(i)*columns+int(e.Dst[k])] = true
				}
				return m
			}
			var seeds, replicates, crossed, focals, shifted, control sum
			for n := 0; n < 40**scale; n += 2 {
				s, next := mustNew(t, params, a, uint64(n)), mustNew(t, params, a, uint64(n+1))
				for r := 0; r < 2+8000/columns; r += 2 {
					base, laterSeed, laterReplicate := matrix(s, r), matrix(next, r), matrix(s, r+1)
					seeds.overlap(base, laterSeed)
					replicates.overlap(base, laterReplicate)
					crossed.overlap(laterSeed, laterReplicate)
					shifted.overlap(base[columns:], laterReplicate)
					control.overlap(base, base)
					for i := 0; i < rows; i += 2 {
						focals.overlap(base[i*columns:][:columns], base[(i+1)*columns:])
					}
				}
			}
			for what, s := range map[string]sum{
				"seeds": seeds, "replicates": replicates, "focal nodes": focals,
				"a seed for a replicate": crossed, "a replicate for a focal node": shifted,
			} {
				if err := s.check(what, alpha); err != nil {
					t.Errorf("%s, %d columns: common edges of neighbouring %v", a, columns, err)
				}
			}
			if control.check("", alpha) == nil {
				t.Error("a repeated stream went unnoticed")
			}
		}
	}
}
