package model

// Edges is a list of edges in columns. Src and Dst index the nodes of the two
// ends, and an undirected edge has Src < Dst. At most one of the weight columns
// is in use; the other is empty.
type Edges struct {
	Src, Dst   []int32
	IntWeight  []int64   // for models with integer weights
	RealWeight []float64 // for the continuous model
}

// Len returns the number of edges.
func (e *Edges) Len() int { return len(e.Src) }

// Weight returns the weight of edge k, which is 1 if the list has no weights.
func (e *Edges) Weight(k int) float64 {
	switch {
	case len(e.IntWeight) > 0:
		return float64(e.IntWeight[k])
	case len(e.RealWeight) > 0:
		return e.RealWeight[k]
	}
	return 1
}

// Reset empties the list and keeps its memory.
func (e *Edges) Reset() {
	*e = Edges{e.Src[:0], e.Dst[:0], e.IntWeight[:0], e.RealWeight[:0]}
}
