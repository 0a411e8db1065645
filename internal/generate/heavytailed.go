package generate

import (
	"math"
	"math/rand/v2"

	"github.com/canonet/canonet/internal/network"
	"github.com/canonet/canonet/internal/portable"
	"github.com/canonet/canonet/internal/rng"
	"github.com/canonet/canonet/pkg/model"
)

// Degrees returns whole degrees from a power law of exponent 2.5, in random
// order, that add up to about twice the given edges. None is 0, and none is
// above a tenth of the nodes plus the mean degree.
func Degrees(nodes, edges int, seed uint64) []float64 {
	mean := 2 * float64(edges) / float64(nodes)
	degrees, total := make([]float64, nodes), 0.0
	for i := range degrees {
		degrees[i] = portable.Exp(portable.Log(float64(nodes)/(float64(i)+0.5)) / 1.5)
		total += degrees[i]
	}
	for i, k := range degrees {
		degrees[i] = math.Round(min(max(k*2*float64(edges)/total, 1), float64(nodes)/10+mean))
	}
	r := rand.New(rand.NewPCG(seed, 1))
	r.Shuffle(nodes, func(i, j int) { degrees[i], degrees[j] = degrees[j], degrees[i] })
	return degrees
}

// HeavyTailed matches stubs with [Degrees] at random, and drops the few loops
// and repeats. A two-sided network has half of the nodes on each side. Weights
// are whole, and spread over five orders of magnitude, so that few nodes have
// the same degree and strength.
func HeavyTailed(kind model.Kind, nodes, edges int, weighted bool, seed uint64) *network.Network {
	left, right := nodes, 0
	if kind.TwoSided() {
		left, right = nodes/2, nodes-nodes/2
	}
	var src, dst []int32
	if kind == model.Undirected {
		all := stubs(nodes, edges, seed)
		src, dst = all[:len(all)/2], all[len(all)/2:]
	} else {
		src, dst = stubs(left, edges/2, seed), stubs(max(right, left), edges/2, seed+1<<32)
	}
	pairs := make([]uint64, 0, len(src))
	for k := range min(len(src), len(dst)) {
		i, j := src[k], dst[k]
		if kind == model.Undirected {
			i, j = min(i, j), max(i, j)
		}
		if i != j || kind.TwoSided() {
			pairs = append(pairs, uint64(i)<<32|uint64(j))
		}
	}
	n := assemble(kind, left, right, pairs)
	if weighted {
		weigh(n, seed)
	}
	return n
}

// stubs returns each node as often as its degree, in random order.
func stubs(nodes, edges int, seed uint64) []int32 {
	all := make([]int32, 0, 2*edges)
	for i, k := range Degrees(nodes, edges, seed) {
		for range int(k) {
			all = append(all, int32(i))
		}
	}
	r := rand.New(rand.NewPCG(seed, 2))
	r.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all
}

// weigh gives each node a Pareto size, and each edge an exponential weight
// whose mean is a thousand times the product of its ends' sizes.
func weigh(n *network.Network, seed uint64) {
	r := rng.New(seed, 3)
	size := make([]float64, n.Left.Len()+n.Right.Len())
	for i := range size {
		size[i] = portable.Exp(r.Exp() / 1.5)
	}
	e, dstSize := &n.Edges, size[len(size)-n.Dst().Len():]
	e.IntWeight = make([]int64, e.Len())
	for k := range e.IntWeight {
		e.IntWeight[k] = 1 + int64(1000*size[e.Src[k]]*dstSize[e.Dst[k]]*r.Exp())
	}
}
