package sampler

import (
	"math"

	"github.com/canonet/canonet/internal/portable"
	"github.com/canonet/canonet/pkg/model"
)

// denseHazard is the bound from which it is cheaper to give each pair a variate
// of its own than to skip.
const denseHazard = 1

// shrink moves a limit down by a few units in the last place, so that rounding
// cannot carry a position past it.
const shrink = 1 - 0x1p-50

// A span is the pairs of one focal node with one cell.
type span struct {
	first, size int32   // the cell's positions
	bound, sure float64 // the greatest and the least hazard of the pairs

	// Where the span lies in its table's row, and how many pairs a unit of
	// length has there.
	begin, end, density float64
}

// A table lays the pairs of a node of one focal cell end to end in a row,
// each as long as its span's bound.
type table struct {
	sparse []span
	length float64
	guide  []uint16 // guide[int(x*scale)] is the span of x, or not far before it
	scale  float64

	dense []span // not in the row
}

func newTable(c *cells, focal int32) *table {
	first := int32(0)
	if c.mean.kind == model.Undirected {
		first = focal
	}
	upper, lower := make([]float64, c.dst.cells()-first), make([]float64, c.dst.cells()-first)
	c.upper.row(upper, focal, first)
	c.lower.row(lower, focal, first)

	t := &table{sparse: make([]span, 0, len(upper))}
	for k := range upper {
		cell := first + int32(k)
		s := span{first: c.dst.start[cell], size: c.dst.size(cell), bound: hazard(upper[k]), sure: hazard(lower[k])}
		if math.IsNaN(s.bound) { // the least β of both cells are not a pair: there is no bound
			s.bound, s.sure = math.Inf(1), 0
		}
		s.begin, s.end = t.length, portable.MulAdd(s.bound, float64(s.size), t.length)
		switch {
		case s.bound >= denseHazard:
			t.dense = append(t.dense, s)
		case s.end > s.begin:
			s.density = float64(s.size) / (s.end - s.begin) * shrink
			t.sparse, t.length = append(t.sparse, s), s.end
		}
	}
	if len(t.sparse) > 0 {
		t.index()
	}
	return t
}

// index builds the guide table of Chen and Asau (1974).
func (t *table) index() {
	t.guide = make([]uint16, 4*len(t.sparse)+1)
	t.scale = float64(len(t.guide)-1) / t.length * shrink
	s := 0
	for g := range t.guide {
		for s < len(t.sparse)-1 && int(t.sparse[s].end*t.scale) < g {
			s++
		}
		t.guide[g] = uint16(s)
	}
}

// origin returns where position j begins in the row. It must not lie past the
// first span.
func (t *table) origin(j int32) float64 {
	s := &t.sparse[0]
	return float64(float64(max(j-s.first, 0)) * s.bound)
}
