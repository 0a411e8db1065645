package sampler

import (
	"slices"
	"sync"

	"github.com/canonet/canonet/internal/portable"
	"github.com/canonet/canonet/internal/rng"
	"github.com/canonet/canonet/pkg/model"
)

// These sizes keep a draft in the CPU's first cache. Edges do not depend on them.
const (
	draftSize = 1024
	batchSize = 256
)

// A pair is the position of a focal node, above that of a candidate.
type pair uint64

const noPair = ^pair(0)

func newPair(i, j int32) pair { return pair(uint32(i))<<32 | pair(uint32(j)) }

func (p pair) split() (i, j int32) { return int32(p >> 32), int32(p) }

// A doubt is a candidate whose mark has yet to be compared with its own hazard.
type doubt struct {
	at   uint // in draft.pairs
	mark float64
}

// A draft is the working memory of one call of Draw. Candidates collect in it
// and become edges a batch at a time, in short loops whose cache misses overlap.
type draft struct {
	*Sampler
	out      *model.Edges
	lo, hi   int32 // the focal nodes that the caller wants
	partial  bool  // whether the current block has others too
	rejected int

	stream, weightStream rng.Stream

	// Exp(1) variates from stream. A block wants about so many more.
	exps         [batchSize]float64
	used, filled int
	wanted       int

	pairs     [draftSize]pair
	doubt     [draftSize]doubt
	n, doubts uint
	scratch   [draftSize]float64
}

var drafts = sync.Pool{New: func() any { return new(draft) }}

func (d *draft) begin(s *Sampler, out *model.Edges, lo, hi int32) {
	d.Sampler, d.out, d.lo, d.hi, d.rejected = s, out, lo, hi, 0
}

// drawBlock draws the block of focal nodes [lo, hi).
func (d *draft) drawBlock(replicate int, lo, hi int32) {
	key := uint64(replicate)<<32 | uint64(lo)
	d.stream = rng.New(d.seed, key)
	if d.weights.model.Weighted() {
		d.weightStream = rng.New(d.seed, key|1<<63)
	}
	d.partial = lo < d.lo || hi > d.hi
	d.used, d.filled, d.wanted = 0, 0, int(d.Expected(int(lo), int(hi))*1.125)
	d.visitor.visit(d, lo, hi)
	d.flush()
}

// variates returns the next Exp(1) variates, at least one, and makes room for
// as many candidates. The caller adds the number that it takes to d.used.
func (d *draft) variates() []float64 {
	if d.used == d.filled {
		d.refill()
	}
	return d.exps[d.used:d.filled]
}

func (d *draft) refill() {
	if d.n > draftSize-batchSize {
		d.flush()
	}
	d.used, d.filled = 0, min(max(d.wanted, 48), batchSize)
	d.wanted -= d.filled
	d.stream.FillExp(d.exps[:d.filled])
}

// decide records a candidate that the algorithm has judged for itself.
func (d *draft) decide(candidate pair, accepted bool) {
	d.pairs[d.n%draftSize] = candidate
	d.n += uint(count(accepted))
	d.rejected += count(!accepted)
	if d.n == draftSize {
		d.flush()
	}
}

// flush turns the candidates into edges of d.out.
func (d *draft) flush() {
	d.settle()
	from := d.out.Len()
	edges := d.emit()
	d.rejected += int(d.n) - edges
	d.weights.draw(d.out, from, &d.weightStream, d.scratch[:edges])
	if d.partial {
		d.trim(from)
	}
	d.n, d.doubts = 0, 0
}

// settle strikes out the candidates in doubt whose mark is not below their hazard.
func (d *draft) settle() {
	for _, c := range d.doubt[:d.doubts] {
		p := &d.pairs[c.at%draftSize]
		*p |= pair(count(portable.Expm1(c.mark) < d.law.odds(p.split())) - 1)
	}
}

// emit appends the surviving candidates to d.out as node indexes, moves them to
// the front of d.pairs, and returns their number.
func (d *draft) emit() int {
	out, from, candidates := d.out, d.out.Len(), d.pairs[:d.n]
	out.Src, out.Dst = slices.Grow(out.Src, len(candidates)), slices.Grow(out.Dst, len(candidates))
	src, dst := out.Src[from:][:len(candidates)], out.Dst[from:][:len(candidates)]
	var n int
	if d.law.kind == model.Undirected {
		n = emitUnordered(src, dst, candidates, d.law.src.index)
	} else {
		n = emitOrdered(src, dst, candidates, d.law.src.index, d.law.dst.index, d.law.kind.TwoSided())
	}
	out.Src, out.Dst = out.Src[:from+n], out.Dst[:from+n]
	return n
}

func emitUnordered(src, dst []int32, candidates []pair, index []int32) int {
	n := 0
	for _, p := range candidates {
		i, j := p.split()
		candidates[n] = p
		n += count(i < j) // not so for noPair
	}
	src, dst = src[:n], dst[:n]
	for k, p := range candidates[:n] {
		i, j := p.split()
		a, b := index[i], index[j]
		src[k], dst[k] = min(a, b), max(a, b)
	}
	return n
}

func emitOrdered(src, dst []int32, candidates []pair, srcIndex, dstIndex []int32, twoSided bool) int {
	n := 0
	for _, p := range candidates {
		candidates[n] = p
		n += count(p != noPair)
	}
	candidates, n = candidates[:n], 0
	for _, p := range candidates {
		i, j := p.split()
		a, b := srcIndex[i], dstIndex[j]
		if a != b || twoSided {
			src[n], dst[n], candidates[n] = a, b, p
			n++
		}
	}
	return n
}

// trim removes, of the edges that emit appended, those whose focal node the
// caller did not ask for.
func (d *draft) trim(from int) {
	out, wanted := d.out, func(k int) bool {
		i, _ := d.pairs[k].split()
		return d.lo <= i && i < d.hi
	}
	out.Src, out.Dst = keep(out.Src, from, wanted), keep(out.Dst, from, wanted)
	out.IntWeight, out.RealWeight = keep(out.IntWeight, from, wanted), keep(out.RealWeight, from, wanted)
}

// keep filters column[from:] in place, by the offset from there.
func keep[T any](column []T, from int, wanted func(int) bool) []T {
	if len(column) <= from {
		return column
	}
	kept := column[:from]
	for k, v := range column[from:] {
		if wanted(k) {
			kept = append(kept, v)
		}
	}
	return kept
}
