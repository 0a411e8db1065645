package stats

func init() {
	register(family{
		members: []Statistic{{Name: "largest_component", About: "nodes in the largest connected component"}},
		order:   80,
		prepare: func(shape) measure { return new(search).measure },
	})
}

// A search goes breadth first, and ignores directions.
type search struct {
	seen  []bool
	queue []int32
}

func (s *search) measure(r *replicate, values []float64) {
	g := r.graph()
	unseen := int(g.linked)
	s.seen, s.queue = zeroed(s.seen, unseen), sized(s.queue, unseen)
	seen, largest := s.seen, min(1, r.nodes())
	// The first hub is nearly always in a component that holds most nodes.
	for root := int32(0); unseen > largest; root++ {
		if seen[root] {
			continue
		}
		seen[root] = true
		queue := append(s.queue[:0], root)
		for next := 0; next < len(queue); next++ {
			for _, v := range g.neighbours(queue[next]) {
				if !seen[v] {
					seen[v] = true
					queue = append(queue, v)
				}
			}
		}
		largest, unseen = max(largest, len(queue)), unseen-len(queue)
	}
	values[0] = float64(largest)
}
