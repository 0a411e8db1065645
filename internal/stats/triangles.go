package stats

func init() {
	register(family{
		members: []Statistic{{Name: "triangles", About: "sets of three nodes that are all linked"}},
		order:   30,
		kinds:   oneSided,
		work:    triangleWork,
		prepare: single(func(r *replicate) float64 { return float64(r.triangles().total) }),
	})
}

// triangles counts a graph's triangles, in all and at each node.
type triangles struct {
	total int64
	at    []int64 // by rank
	mark  []uint8
}

// count finds each triangle from its node u of lowest rank, as a path
// u → v → w that leads up twice and ends at a neighbour of u.
func (t *triangles) count(g *graph) {
	t.total, t.at, t.mark = 0, zeroed(t.at, int(g.linked)), zeroed(t.mark, int(g.linked))
	for u := range g.linked {
		up := g.up(u)
		if len(up) < 2 {
			continue
		}
		for _, w := range up {
			t.mark[w] = 1
		}
		var atU int64
		for _, v := range up {
			n := closePaths(g.up(v), t.mark, t.at)
			t.at[v] += n
			atU += n
		}
		for _, w := range up {
			t.mark[w] = 0
		}
		t.at[u] += atU
		t.total += atU
	}
}

// closePaths counts the marked ends, and credits each with a triangle. It adds
// the mark, as a test of it would be mispredicted.
func closePaths(ends []int32, mark []uint8, at []int64) (n int64) {
	at = at[:len(mark)]
	for _, w := range ends {
		m := int64(mark[w])
		at[w] += m
		n += m
	}
	return n
}
