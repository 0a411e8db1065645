package sampler

import (
	"slices"
	"sync"

	"github.com/canonet/canonet/internal/portable"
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

func newFast(c *cells) *fast {
	f := &fast{start: c.src.start, tables: make([]func() *table, c.src.cells())}
	for cell := range c.src.cells() {
		f.tables[cell] = sync.OnceValue(func() *table { return newTable(c, cell) })
	}
	return f
}

func (f *fast) visit(d *draft, lo, hi int32) {
	cell, found := slices.BinarySearch(f.start, lo)
	if !found {
		cell--
	}
	for ; lo < hi; cell++ {
		t, end := f.tables[cell](), min(hi, f.start[cell+1])
		if len(t.sparse) > 0 {
			t.skip(d, lo, end)
		}
		if len(t.dense) > 0 {
			t.sweep(d, lo, end)
		}
		lo = end
	}
}

// A walk is the Poisson process on its way through the rows of some focal nodes.
type walk struct {
	first          int32   // the focal node of row 0
	rows           float64 // how many rows there are
	origin, length float64 // the part of the table's row that each of them covers
	position       float64 // in rows
	previous       pair    // the latest candidate, accepted or not
}

// skip proposes the sparse pairs of the focal nodes [lo, hi). The process runs
// on from one node's row into the next, so a node costs nothing but its edges.
//
// Undirected rows all start where that of lo does; the few pairs with j ≤ i
// that this adds are dropped later.
func (t *table) skip(d *draft, lo, hi int32) {
	w := walk{first: lo, rows: float64(hi - lo), origin: t.origin(d.law.first(lo)), previous: noPair}
	w.length = portable.MulAdd(t.length, shrink, -w.origin)
	if w.length <= 0 {
		return
	}
	for w.position < w.rows {
		d.used += t.advance(d, &w, d.variates())
	}
}

// advance takes the given steps, or as many as lead out of the last row, and
// returns how many it took. Its only unpredictable branch is the one that ends it.
func (t *table) advance(d *draft, w *walk, steps []float64) (taken int) {
	position, previous, perRow := w.position, w.previous, 1/w.length
	n, doubts := d.n, d.doubts
	for taken < len(steps) {
		position += float64(steps[taken] * perRow)
		taken++
		if position >= w.rows {
			break
		}

		// Find the point's row, its span, and its pair in the span.
		row := int32(position)
		x := portable.MulAdd(position-float64(row), w.length, w.origin)
		g := int(t.guide[int(x*t.scale)])
		g += count(x >= t.sparse[g].end)
		for x >= t.sparse[g].end {
			g++
		}
		s := &t.sparse[g]
		y := float64((x - s.begin) * s.density)
		k := int32(y)
		candidate, mark := newPair(w.first+row, s.first+k), (y-float64(k))*s.bound

		// Only a pair's first point counts. A mark below the least hazard of
		// the span is an edge; any other is in doubt until flush.
		isNew := count(candidate != previous)
		previous = candidate
		d.pairs[n%draftSize] = candidate
		d.doubt[doubts%draftSize] = doubt{n, mark}
		doubts += uint(isNew & count(mark >= s.sure))
		n += uint(isNew)
	}
	w.position, w.previous = position, previous
	d.n, d.doubts = n, doubts
	return taken
}

// sweep proposes the dense pairs of the focal nodes [lo, hi), by drawing every
// pair's mark.
func (t *table) sweep(d *draft, lo, hi int32) {
	for i := lo; i < hi; i++ {
		first := d.law.first(i)
		for k := range t.dense {
			s := &t.dense[k]
			for j, end := max(s.first, first), s.first+s.size; j < end; {
				marks := d.variates()
				marks = marks[:min(len(marks), int(end-j))]
				s.propose(d, newPair(i, j), marks)
				d.used += len(marks)
				j += int32(len(marks))
			}
		}
	}
}

// propose gives the marks to consecutive pairs of the span.
func (s *span) propose(d *draft, candidate pair, marks []float64) {
	n, doubts := d.n, d.doubts
	for _, mark := range marks {
		below := count(mark < s.bound)
		d.pairs[n%draftSize] = candidate
		d.doubt[doubts%draftSize] = doubt{n, mark}
		doubts += uint(below & count(mark >= s.sure))
		n += uint(below)
		candidate++
	}
	d.n, d.doubts = n, doubts
}

// count is 1 if b and 0 if not. It compiles to no branch.
func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
