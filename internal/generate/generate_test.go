package generate

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/canonet/canonet/internal/network"
	"github.com/canonet/canonet/pkg/model"
)

func checkSimple(t *testing.T, n *network.Network) {
	t.Helper()
	seen := map[[2]int32]bool{}
	for k, i := range n.Edges.Src {
		j := n.Edges.Dst[k]
		if seen[[2]int32{i, j}] || i == j && !n.Kind.TwoSided() || i > j && n.Kind == model.Undirected || n.Edges.Weight(k) < 1 {
			t.Fatalf("%s: bad edge (%d, %d)", n.Kind, i, j)
		}
		seen[[2]int32{i, j}] = true
	}
}

func TestHolmeKim(t *testing.T) {
	n := HolmeKim(500, 4, 0.5, 1)
	checkSimple(t, n)
	if got, want := n.Edges.Len(), 496*4; got != want {
		t.Errorf("%d edges, want %d", got, want)
	}
	if !reflect.DeepEqual(n, HolmeKim(500, 4, 0.5, 1)) || reflect.DeepEqual(n, HolmeKim(500, 4, 0.5, 2)) {
		t.Error("the network is not a function of its seed")
	}
}

func TestHeavyTailed(t *testing.T) {
	for _, kind := range []model.Kind{model.Undirected, model.Directed, model.Bipartite} {
		n := HeavyTailed(kind, 10_000, 100_000, true, 1)
		checkSimple(t, n)
		if hub := slices.Max(n.Targets().Src.Degree); math.Abs(float64(n.Edges.Len())/100_000-1) > 0.12 || hub < 300 {
			t.Errorf("%s: %d edges, and a largest degree of %v", kind, n.Edges.Len(), hub)
		}
	}
}
