package fit

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/canonet/canonet/internal/network"
	"github.com/canonet/canonet/pkg/model"
)

var cases = flag.Int("cases", 3000, "random cases in each property test")

var (
	kinds  = []model.Kind{model.Undirected, model.Directed, model.Bipartite}
	fitted = []model.Model{model.Binary, model.Enhanced, model.Strength, model.Continuous}
)

// forAll tests a property of small random networks, of every kind and model.
//
// A few have targets that 64-bit parameters cannot meet to 1e-8 (see "Limits"
// in docs/fitting.md). Those must say so, come within 1e-7, and be that rare.
func forAll(t *testing.T, property func(r *rand.Rand, n *network.Network, m model.Model) error) {
	t.Helper()
	rounded := 0
	for seed := range *cases {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		kind, m := kinds[seed%3], fitted[seed%4]
		err := property(r, randomNetwork(r, kind, m, []int{4, 8, 16, 30}[r.IntN(4)]), m)
		if missed, ok := errors.AsType[*ConvergenceError](err); ok && missed.Rounded && missed.MaxRelativeError < 1e-7 {
			rounded++
			t.Logf("seed %d, %s %s: rounding leaves an error of %.2g", seed, kind, m, missed.MaxRelativeError)
		} else if err != nil {
			t.Errorf("seed %d, %s %s: %v", seed, kind, m, err)
		}
	}
	if rounded > 1+*cases/3000 {
		t.Errorf("rounding defeats %d of %d fits", rounded, *cases)
	}
}

// randomNetwork returns a network of at most size nodes a side. It may be
// sparse, dense or nearly nested.
func randomNetwork(r *rand.Rand, kind model.Kind, m model.Model, size int) *network.Network {
	n := &network.Network{Kind: kind, Left: network.Nodes{IDs: make([]int32, 2+r.IntN(size-1))}}
	if kind.TwoSided() {
		n.Right.IDs = make([]int32, 1+r.IntN(size))
	}
	if rewire(r, n, m); n.Edges.Len() == 0 {
		return randomNetwork(r, kind, m, size)
	}
	return n
}

// rewire gives n new edges. Their weights span up to nine orders of magnitude,
// with many or none of them 1.
func rewire(r *rand.Rand, n *network.Network, m model.Model) {
	spread := []float64{0, 1, 4, 30}[r.IntN(4)]
	fitness := func(nodes int) []float64 {
		x := make([]float64, nodes)
		for i := range x {
			x[i] = spread * r.NormFloat64()
		}
		return x
	}
	out, in := fitness(n.Left.Len()), fitness(n.Dst().Len())
	if n.Kind == model.Undirected {
		in = out
	}
	density, orders, ones := 2*r.NormFloat64(), []float64{1, 3, 9, 9}[r.IntN(4)], []float64{0, 0, 0.5, 0.9}[r.IntN(4)]
	e := &n.Edges
	e.Reset()
	for i := range out {
		for j := range in {
			if n.Kind == model.Undirected && j < i || !n.Kind.TwoSided() && i == j ||
				r.Float64()*(1+math.Exp(density+out[i]+in[j])) > 1 {
				continue
			}
			weight := math.Pow(10, orders*r.Float64())
			if r.Float64() < ones {
				weight = 1
			}
			if m != model.Continuous {
				weight = math.Round(weight)
			}
			e.Src, e.Dst, e.RealWeight = append(e.Src, int32(i)), append(e.Dst, int32(j)), append(e.RealWeight, weight)
		}
	}
}

func TestAnyNetworkFits(t *testing.T) {
	forAll(t, func(_ *rand.Rand, n *network.Network, m model.Model) error {
		p, report, err := Fit(t.Context(), n.Targets(), m, Options{})
		if err != nil {
			return err
		}
		if m.UsesDegrees() {
			err = checkSettled(n, p)
		}
		return errors.Join(err, judge(p, report))
	})
}

// A mixture of networks has fractional targets, and is close to the boundary
// when one of them has nearly all the weight.
func TestFractionalTargetsFit(t *testing.T) {
	forAll(t, func(r *rand.Rand, n *network.Network, m model.Model) error {
		targets := n.Targets()
		rewire(r, n, m)
		other, share := n.Targets(), 0.1+0.8*r.Float64()
		if m == model.Binary || m == model.Strength {
			share = math.Pow(share, 6)
		}
		mix := func(a, b []float64) {
			for i := range b {
				a[i] += share * (b[i] - a[i])
			}
		}
		if n.Edges.Len() > 0 {
			mix(targets.Src.Degree, other.Src.Degree)
			mix(targets.Dst.Degree, other.Dst.Degree)
			mix(targets.Src.Strength, other.Src.Strength)
			mix(targets.Dst.Strength, other.Dst.Strength)
		}
		p, report, err := Fit(t.Context(), targets, m, Options{})
		if err != nil {
			return err
		}
		return judge(p, report)
	})
}

// checkSettled returns an error unless every pair that is the same in all
// networks with the degrees of n is certain or impossible under p. A pair
// can differ if it is on a cycle that alternates between edges and non-edges.
func checkSettled(n *network.Network, p *model.Params) error {
	sources, size := n.Left.Len(), n.Left.Len()+n.Dst().Len()
	linked := map[[2]int]bool{}
	for k, i := range n.Edges.Src {
		j := int(n.Edges.Dst[k])
		linked[[2]int{int(i), j}] = true
		if n.Kind == model.Undirected {
			linked[[2]int{j, int(i)}] = true
		}
	}
	reach := make([]big.Int, size)
	eachPair(p, func(i, j int) {
		if linked[[2]int{i, j}] {
			reach[i].SetBit(&reach[i], sources+j, 1)
		} else {
			reach[sources+j].SetBit(&reach[sources+j], i, 1)
		}
	})
	for via := range size {
		for from := range size {
			if reach[from].Bit(via) == 1 {
				reach[from].Or(&reach[from], &reach[via])
			}
		}
	}
	var err error
	eachPair(p, func(i, j int) {
		free := reach[i].Bit(sources+j) == 1 && reach[sources+j].Bit(i) == 1
		want := map[bool]float64{true: 1}[linked[[2]int{i, j}]]
		if got, _ := law(p, i, j); !free && got != want {
			err = fmt.Errorf("the degrees settle pair (%d, %d) at %v, and its probability is %v", i, j, want, got)
		}
	})
	return err
}
