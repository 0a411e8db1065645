package sampler

import (
	"math"
	"math/bits"
)

// A row lays many narrow spans end to end, so that one walk serves them all.
type row struct {
	ticks     float64 // in one unit of hazard
	stretches []stretch
	guide     []uint16 // for each of its equal parts, the stretch in which that part begins
}

// A stretch is a span's place in a row. The 128-bit product (x − begin)·density
// says where tick x is: its upper word counts whole pairs, and its lower word is
// the fraction of the next.
type stretch struct {
	begin, density uint64
	unit           float64 // the hazard that one unit of a fraction stands for
	sure           uint32  // fractions whose upper half is below this are marks below every pair's hazard
	first          uint32
}

func newRow(spans []span) (r row) {
	if len(spans) == 0 {
		return r
	}
	var length float64
	for _, s := range spans {
		length += s.points()
	}
	// A density is at least 2^12, so rounding it down lengthens its pairs by
	// 2^-12 at most. That only loosens the bound, and there is room for it.
	r.ticks = (1<<rowBits - 1<<(rowBits-11)) / length
	r.stretches = make([]stretch, 0, len(spans)+2)
	var end uint64
	for _, s := range spans {
		density := math.Floor(min(0x1p64/(s.bound*r.ticks), 0x1p62))
		width, _ := bits.Div64(uint64(s.size), 0, uint64(density))
		unit := 1 / (density * r.ticks)
		r.stretches = append(r.stretches, stretch{end, uint64(density), unit, uint32(fractionBelow(s.sure/unit*0x1p-64) >> 32), uint32(s.first)})
		end += width
	}
	// The room that is left holds no pair. Its points are always in doubt, with
	// a mark that is NaN, and so below no hazard.
	r.stretches = append(r.stretches, stretch{begin: end, unit: math.NaN()}, stretch{begin: 1 << rowBits})

	// The guide table of Chen and Asau (1974).
	r.guide = make([]uint16, 4*len(spans))
	s := uint16(0)
	for part := range r.guide {
		for r.part(r.stretches[s+1].begin) < uint64(part) {
			s++
		}
		r.guide[part] = s
	}
	return r
}

// part returns the entry of the guide for tick x.
func (r *row) part(x uint64) uint64 { return x >> 20 * uint64(len(r.guide)) >> (rowBits - 20) }

// skip proposes the row's pairs with the focal nodes [lo, hi).
func (r *row) skip(d *draft, lo, hi int32) {
	for w := newWalk(lo, hi); w.position < w.end && r.stretches != nil; {
		d.refill()
		r.advance(d, &w, r.scatter(d, &w))
	}
}

// A point is a tick, and a stretch at or shortly before it.
type point struct {
	tick    uint64
	stretch uint64
}

// scatter takes steps until it passes the end or has used up the variates.
func (r *row) scatter(d *draft, w *walk) []point {
	position, end, ticks, stretches := w.position, w.end, r.ticks, r.stretches
	steps := d.exps[d.used:d.filled]
	points := d.points[:len(steps)]
	for k, step := range steps {
		if position += float64(step * ticks); position >= end {
			points, steps = points[:k], steps[:k+1]
			break
		}
		tick := uint64(int64(position))
		points[k] = point{tick, uint64(r.guide[r.part(tick%(1<<rowBits))])}
	}
	// Most points are in the stretch that the guide names, or the next. With no
	// branch in this step, the cache misses of many points overlap.
	for k := range points {
		p := &points[k]
		p.stretch += uint64(count(p.tick%(1<<rowBits) >= stretches[p.stretch+1].begin))
	}
	w.position, d.used = position, d.used+uint(len(steps))
	return points
}

// advance is [lane.advance] for points in any stretch. Doubts are too common
// here to be worth a branch.
func (r *row) advance(d *draft, w *walk, points []point) {
	stretches, origin, previous, n, doubts := r.stretches, w.origin, w.previous, d.n, d.doubts
	for _, point := range points {
		x, g := point.tick%(1<<rowBits), point.stretch
		for x >= stretches[g+1].begin {
			g++
		}
		s := &stretches[g]
		k, fraction := bits.Mul64(x-s.begin, s.density)
		p := origin + pair(point.tick>>rowBits<<32+uint64(s.first)+k)
		isNew := count(p != previous)
		d.doubt[doubts%batch] = doubt{n, fraction, s.unit}
		doubts += uint(isNew & count(uint32(fraction>>32) >= s.sure))
		d.pairs[n%batch] = p
		n += uint(isNew)
		previous = p
	}
	w.previous, d.n, d.doubts = previous, n, doubts
}
