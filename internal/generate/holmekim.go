// Package generate makes networks for examples, tests and benchmarks. Each is a
// function of its arguments alone.
package generate

import (
	"bufio"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/canonet/canonet/internal/network"
	"github.com/canonet/canonet/pkg/model"
)

// HolmeKim grows a scale-free network with clustering (Holme and Kim, Phys. Rev.
// E 65, 026107). Each new node links to edgesPerNode others: the first by
// preferential attachment, and each further one, with probability triangle, to
// a neighbour of the latest such node.
func HolmeKim(nodes, edgesPerNode int, triangle float64, seed uint64) *network.Network {
	r := rand.New(rand.NewPCG(seed, 0))
	neighbours := make([][]int32, nodes)
	var stubs []int32 // each node as often as its degree, and the founders once more
	for i := range int32(edgesPerNode) {
		stubs = append(stubs, i)
	}
	var pairs []uint64
	for i := int32(edgesPerNode); int(i) < nodes; i++ {
		var chosen, open []int32
		var anchor int32
		for len(chosen) < edgesPerNode {
			open = open[:0]
			if len(chosen) > 0 && r.Float64() < triangle {
				open = slices.DeleteFunc(append(open, neighbours[anchor]...), func(j int32) bool { return slices.Contains(chosen, j) })
			}
			if len(open) > 0 {
				chosen = append(chosen, open[r.IntN(len(open))])
				continue
			}
			for anchor = stubs[r.IntN(len(stubs))]; slices.Contains(chosen, anchor); {
				anchor = stubs[r.IntN(len(stubs))]
			}
			chosen = append(chosen, anchor)
		}
		neighbours[i] = chosen
		for _, j := range chosen {
			neighbours[j] = append(neighbours[j], i)
			stubs = append(stubs, i, j)
			pairs = append(pairs, uint64(j)<<32|uint64(i))
		}
	}
	return assemble(model.Undirected, nodes, 0, pairs)
}

// assemble returns the network of the distinct pairs, each src<<32 | dst.
func assemble(kind model.Kind, left, right int, pairs []uint64) *network.Network {
	slices.Sort(pairs)
	pairs = slices.Compact(pairs)
	n := &network.Network{Kind: kind, Left: numbered(left), Right: numbered(right)}
	n.Edges.Src, n.Edges.Dst = make([]int32, len(pairs)), make([]int32, len(pairs))
	for k, p := range pairs {
		n.Edges.Src[k], n.Edges.Dst[k] = int32(p>>32), int32(p)
	}
	return n
}

func numbered(nodes int) (n network.Nodes) {
	for i := range int32(nodes) {
		n.IDs = append(n.IDs, i)
	}
	return n
}

// WriteEdges writes a generated network as an edge list with spaces.
func WriteEdges(w io.Writer, n *network.Network) error {
	b, e := bufio.NewWriter(w), &n.Edges
	for k := range e.Src {
		line := strconv.AppendInt(b.AvailableBuffer(), int64(n.Left.ID(e.Src[k])), 10)
		line = strconv.AppendInt(append(line, ' '), int64(n.Dst().ID(e.Dst[k])), 10)
		if len(e.IntWeight) > 0 {
			line = strconv.AppendInt(append(line, ' '), e.IntWeight[k], 10)
		}
		if _, err := b.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	return b.Flush()
}
