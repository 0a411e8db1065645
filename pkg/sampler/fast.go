package sampler

import (
	"math/bits"
	"slices"
	"sync"
)

// fast is the geometric skip with rejection, bounded per pair of cells.
//
// Think of each pair as having a mark of its own, an Exp(1) variate, and an
// edge if the mark is below its hazard −log(1−p). Lay the pairs end to end,
// each as long as a bound on its hazard, and scatter a Poisson process of rate 1
// over them. The first point in a pair's interval then lies at its mark, and a
// pair with no point has a mark above the bound, and so no edge. Thus one
// variate both skips to a candidate and decides it.
type fast struct {
	start  []int32         // of each focal cell
	tables []func() *table // built when first needed
}

func newFast(c *cells, load []float64) *fast {
	f := &fast{start: c.src.start, tables: make([]func() *table, c.src.cells())}
	for cell := range c.src.cells() {
		size, edges := float64(c.src.size(cell)), load[f.start[cell+1]]-load[f.start[cell]]
		perBlock := min(size, size*blockEdges/edges, maxRows) // focal nodes
		f.tables[cell] = sync.OnceValue(func() *table { return newTable(c, cell, perBlock) })
	}
	return f
}

func (f *fast) visit(d *draft, lo, hi int32) {
	cell, found := slices.BinarySearch(f.start, lo)
	if !found {
		cell--
	}
	for lo < hi {
		t, end := f.tables[cell](), lo+min(hi-lo, f.start[cell+1]-lo, maxRows)
		copy(d.focals[:], d.law.src.index[lo:end])
		for k := range t.wide {
			t.wide[k].skip(d, lo, end, d.excluded)
		}
		if own := t.own; own.size > 0 && lo+1 < f.start[cell+1] {
			// These nodes all get the part that follows lo. Indexes rise within a
			// cell, so the pairs with j ≤ i are those with a − b ≥ 0.
			own.first, own.size = lo+1, f.start[cell+1]-(lo+1)
			own.skip(d, lo, end, 1<<31)
		}
		t.rest.skip(d, lo, end)
		sweep(d, t.dense, lo, end)
		if lo = end; lo == f.start[cell+1] {
			cell++
		}
	}
}

// The pairs of one focal node are a row, and every row is 2^rowBits ticks long.
// So a position in ticks is a row's number above a place in that row.
const (
	rowBits = 52
	maxRows = 1 << (62 - rowBits)
)

// A walk is the Poisson process on its way through the rows of some focal
// nodes. It runs on from one row into the next, so that a node costs nothing
// but its edges.
type walk struct {
	first         int32   // the focal node of row 0
	position, end float64 // in ticks
	previous      pair    // of the latest point, accepted or not
}

func newWalk(lo, hi int32) walk {
	return walk{first: lo, end: float64(int64(hi-lo) << rowBits), previous: ^pair(0)}
}

// skip proposes the span's pairs with the focal nodes [lo, hi), but for those
// whose indexes have 0 ≤ a − b < excluded.
func (s *span) skip(d *draft, lo, hi int32, excluded uint32) {
	for w := newWalk(lo, hi); w.position < w.end; {
		d.refill()
		s.advance(d, &w, excluded)
	}
}

// advance takes steps until it passes the end or has used up the variates.
func (s *span) advance(d *draft, w *walk, excluded uint32) {
	candidates := d.law.dst.index[s.first:][:s.size]
	ticks := (1 << rowBits) / (s.bound * float64(s.size)) // in one unit of hazard
	sure, origin, unit := fractionBelow(s.sure/s.bound), newPair(uint64(w.first), uint64(s.first)), s.bound*0x1p-64
	position, end, previous := w.position, w.end, w.previous
	used, n := d.used, d.n
	for used < d.filled {
		position += float64(d.exps[used%batch] * ticks)
		used++
		if position >= end {
			break
		}

		// The point is in the row of focal node i, so far into the interval of candidate j.
		tick := uint64(int64(position))
		j, fraction := bits.Mul64(tick<<(64-rowBits), uint64(len(candidates)))
		i := tick >> rowBits % maxRows
		p := newPair(i, j)
		if p == previous {
			continue // only a pair's first point counts
		}
		previous = p
		a, b := d.focals[i], candidates[j]
		if uint32(a-b) < excluded {
			continue
		}

		// A mark below the least hazard of the span is an edge. Any other is in doubt.
		if fraction >= sure {
			d.doubt[d.doubts%batch] = doubt{origin + p, n, fraction, unit}
			d.doubts++
		}
		d.put(n, a, b)
		n++
	}
	w.position, w.previous = position, previous
	d.used, d.n = used, n
}

// fractionBelow returns x·2^64, rounded down to fit.
func fractionBelow(x float64) uint64 { return uint64(int64(min(x, 1-0x1p-53)*0x1p63)) * 2 }

// sweep proposes the dense pairs of the focal nodes [lo, hi), by drawing every
// pair's mark.
func sweep(d *draft, dense []span, lo, hi int32) {
	for i := lo; i < hi && len(dense) > 0; i++ {
		for rest, j := dense, d.law.first(i); len(rest) > 0; {
			d.refill()
			rest, j = sweepFrom(d, i, rest, j)
		}
	}
}

// sweepFrom goes through the spans from position j on until the variates are
// used up, and returns where it got to.
func sweepFrom(d *draft, i int32, spans []span, j int32) ([]span, int32) {
	a, candidates := d.law.src.index[i], d.law.dst.index
	used, n, doubts := d.used, d.n, d.doubts
	for ; len(spans) > 0; spans = spans[1:] {
		s := &spans[0]
		for j = max(j, s.first); j < s.first+s.size; j++ {
			if used == d.filled {
				d.used, d.n, d.doubts = used, n, doubts
				return spans, j
			}
			mark, b := d.exps[used%batch], candidates[j]
			used++
			proposed := count(mark < s.bound) & count(uint32(a-b) >= d.excluded)
			d.doubt[doubts%batch] = doubt{newPair(uint64(i), uint64(j)), n, 2, mark / 2}
			doubts += uint(proposed & count(mark >= s.sure))
			d.put(n, a, b)
			n += uint(proposed)
		}
	}
	d.used, d.n, d.doubts = used, n, doubts
	return nil, j
}

// count is 1 if b and 0 if not. It compiles to no branch.
func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
