package sampler

import (
	"math"

	"github.com/canonet/canonet/pkg/model"
)

// A span is the pairs of one focal node with one cell.
type span struct {
	first, size int32   // the cell's positions
	bound, sure float64 // the greatest and the least hazard of the pairs
}

// A lane is a span that fills its rows alone.
type lane struct {
	first, size uint64
	ticks       float64 // in one unit of hazard
	sure        uint64  // fractions of an interval below this are marks below every pair's hazard
	unit        float64 // the hazard that one unit of a fraction stands for
}

func (s span) lane() lane {
	return lane{uint64(s.first), uint64(s.size), (1 << rowBits) / (s.bound * float64(s.size)), fractionBelow(s.sure / s.bound), s.bound * 0x1p-64}
}

// fractionBelow returns x·2^64, rounded down to fit.
func fractionBelow(x float64) uint64 { return uint64(int64(min(x, 1-0x1p-53)*0x1p63)) * 2 }

const (
	// From this bound on, it is cheaper to give each pair a variate than to skip.
	denseHazard = 1
	// From this many points in a block on, a span is worth a loop of its own.
	widePoints = 6
)

// A table holds the spans of any node of one focal cell, by how they are drawn.
type table struct {
	dense []span
	wide  []lane
	own   span // if undirected and not dense, the focal cell itself
	rest  row
}

func newTable(c *cells, focal int32, perBlock float64) *table {
	first, undirected := int32(0), c.mean.kind == model.Undirected
	if undirected {
		first = focal
	}
	upper, lower := make([]float64, c.dst.cells()-first), make([]float64, c.dst.cells()-first)
	c.upper.row(upper, focal, first)
	c.lower.row(lower, focal, first)

	t, rest := new(table), make([]span, 0, len(upper))
	for k := range upper {
		cell := first + int32(k)
		s := span{c.dst.start[cell], c.dst.size(cell), hazard(upper[k]), hazard(lower[k])}
		if math.IsNaN(s.bound) { // the least β of both cells are not a pair: there is no bound
			s.bound, s.sure = math.Inf(1), 0
		}
		switch own := undirected && cell == focal; {
		case s.bound == 0, own && s.size == 1:
		case s.bound >= denseHazard:
			t.dense = append(t.dense, s)
		case own:
			t.own = s
		case s.bound*float64(s.size)*perBlock >= widePoints:
			t.wide = append(t.wide, s.lane())
		default:
			rest = append(rest, s)
		}
	}
	t.rest = newRow(rest)
	return t
}
