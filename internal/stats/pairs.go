package stats

import "github.com/canonet/canonet/pkg/model"

// A dyad says which arcs a pair has, as seen from one of its nodes.
type dyad uint8

const (
	outward dyad = 1 << iota
	inward
	mutual = outward | inward
)

// reverse returns the dyad as the other node sees it.
func (d dyad) reverse() dyad { return d>>1 | d&1<<1 }

// pairs lists each linked pair of a directed network once, with a < b.
type pairs struct {
	a, b   []int32
	dyad   []dyad  // as seen from a
	degree []int32 // each node's neighbours, in either direction

	next []int  // scratch: where a node's next arc goes
	seen []dyad // scratch: by b, the arcs of the current a
}

func (p *pairs) build(nodes int, e *model.Edges) {
	m := e.Len()
	p.a, p.b, p.dyad = sized(p.a, m), sized(p.b, m), sized(p.dyad, m)
	p.next, p.seen = zeroed(p.next, nodes+1), zeroed(p.seen, nodes)

	// Sort the arcs by their smaller end.
	for k, i := range e.Src {
		p.next[min(i, e.Dst[k])+1]++
	}
	for i := range nodes {
		p.next[i+1] += p.next[i]
	}
	for k, a := range e.Src {
		b, d := e.Dst[k], outward
		if a > b {
			a, b, d = b, a, inward
		}
		p.b[p.next[a]], p.dyad[p.next[a]] = b, d
		p.next[a]++
	}

	// Merge the two arcs of each mutual pair, in place.
	kept, start := 0, 0
	for a, end := range p.next[:nodes] {
		for k := start; k < end; k++ {
			p.seen[p.b[k]] |= p.dyad[k]
		}
		for _, b := range p.b[start:end] {
			if d := p.seen[b]; d != 0 {
				p.a[kept], p.b[kept], p.dyad[kept] = int32(a), b, d
				p.seen[b] = 0
				kept++
			}
		}
		start = end
	}
	p.a, p.b, p.dyad = p.a[:kept], p.b[:kept], p.dyad[:kept]
	p.degree = zeroed(p.degree, nodes)
	countEnds(p.degree, p.degree, p.a, p.b)
}
