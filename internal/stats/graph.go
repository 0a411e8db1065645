package stats

import "iter"

// A graph is a simple undirected graph whose nodes are renumbered by rank:
// hubs first, ties in the order of their indexes.
//
// A node's neighbours of higher rank, those "up" from it, are listed before
// the rest. No node has more than √(2m) of them, which is what makes counting
// triangles and butterflies cheap. Within each part the order is arbitrary.
type graph struct {
	rank   []int32 // by node index
	linked int32   // the nodes that have an edge, which rank first

	// Node u's neighbours are adj[start[u]:start[u+1]], and those up from it
	// end at split[u].
	adj          []int32
	start, split []int

	down   []int   // scratch for link
	counts []int32 // scratch for rankNodes
}

func (g *graph) degree(u int32) int { return g.start[u+1] - g.start[u] }

func (g *graph) neighbours(u int32) []int32 { return g.adj[g.start[u]:g.start[u+1]] }

func (g *graph) up(u int32) []int32 { return g.adj[g.start[u]:g.split[u]] }

// classes yields the ranks [lo, hi) of each positive degree, highest first.
func (g *graph) classes() iter.Seq2[int32, int32] {
	return func(yield func(lo, hi int32) bool) {
		for lo, hi := int32(0), int32(0); lo < g.linked; lo = hi {
			for hi < g.linked && g.degree(hi) == g.degree(lo) {
				hi++
			}
			if !yield(lo, hi) {
				return
			}
		}
	}
}

// rankNodes sorts the nodes by counting, and makes room for their neighbours.
func (g *graph) rankNodes(degree []int32) {
	n := len(degree)
	next := zeroed(g.counts, n+1) // first the nodes of a degree, then its next free rank
	var highest int32
	for _, d := range degree {
		next[d]++
		highest = max(highest, d)
	}
	g.counts, g.linked = next, int32(n)-next[0]
	g.rank, g.start = sized(g.rank, n), zeroed(g.start, n+1)
	for d, u := highest, int32(0); d >= 0; d-- {
		end := u + next[d]
		for next[d] = u; u < end; u++ {
			g.start[u+1] = g.start[u] + int(d)
		}
	}
	for i, d := range degree {
		g.rank[i] = next[d]
		next[d]++
	}
}

// link fills the lists from both ends at once, so that the two parts meet
// without having been counted.
func (g *graph) link(src, dst, srcRank, dstRank []int32) {
	n := len(g.rank)
	g.adj = sized(g.adj, 2*len(src))
	g.split = append(g.split[:0], g.start[:n]...)
	g.down = append(g.down[:0], g.start[1:]...)
	adj, up, down := g.adj, g.split, g.down
	dst = dst[:len(src)]
	for k, i := range src {
		u, v := srcRank[i], dstRank[dst[k]]
		// A branch here would be taken at random.
		swap := (v - u) & ((v - u) >> 31)
		hub, leaf := u+swap, v-swap
		adj[up[leaf]] = hub
		up[leaf]++
		down[hub]--
		adj[down[hub]] = leaf
	}
}
