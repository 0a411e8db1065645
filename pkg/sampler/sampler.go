package sampler

import (
	"cmp"
	"fmt"
	"math"
	"sort"
	"sync"

	"github.com/canonet/canonet/pkg/model"
)

// An Algorithm is a way to draw edges. All give the same distribution, but not
// the same edges.
type Algorithm string

// The algorithms, with their time for a replicate of N nodes and M edges.
const (
	Fast       Algorithm = "fast"        // skips with a bound for each pair of cells: O(M)
	Paper      Algorithm = "paper"       // skips with one running bound: O(N+M), and more where β varies
	BruteForce Algorithm = "brute-force" // visits every pair: O(N²)
)

// Stream is the newest version of the map from seeds to edges. Every earlier
// version stays available through [Options].
const Stream = 1

// Options says which of the ensemble's networks the replicates are.
type Options struct {
	Algorithm Algorithm // Fast if empty
	Stream    int       // the newest if 0
	Seed      uint64
}

// Check returns an error if this release lacks the algorithm or the stream.
func (o Options) Check() error {
	if o.Stream < 0 || o.Stream > Stream {
		return fmt.Errorf("sampler: stream version %d is not in this release, whose newest is %d", o.Stream, Stream)
	}
	switch o.Algorithm {
	case "", Fast, Paper, BruteForce:
		return nil
	}
	return fmt.Errorf("sampler: unknown algorithm %q", o.Algorithm)
}

// A Sampler draws the replicates of one ensemble. It is safe for concurrent use.
type Sampler struct {
	seed    uint64
	law     law
	weights weights
	visitor visitor
	load    []float64 // load[i] is the expected number of edges of the focal nodes before i
	blocks  []int32   // block b is the focal nodes from blocks[b] up to blocks[b+1]

	positions func() []int32 // of the focal nodes, by index; built when first needed
}

// A visitor is an algorithm: it hands d the edges of the focal nodes [lo, hi).
type visitor interface {
	visit(d *draft, lo, hi int32)
}

// New prepares a sampler, in time and memory linear in the nodes but for a sort
// in the [Paper] algorithm. [Fast] adds tables as it needs them: a few megabytes
// as a rule, and some 200 at most. New keeps p's slices, which must not change.
//
// It returns an error if p fails its own Check, if a pair that can have an edge
// lies outside its law's domain, or if its weight could overflow INT64.
func New(p *model.Params, o Options) (*Sampler, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	if err := p.Check(); err != nil {
		return nil, fmt.Errorf("sampler: %w", err)
	}
	w, err := newWeights(p)
	if err != nil {
		return nil, fmt.Errorf("sampler: %w", err)
	}
	s := &Sampler{seed: o.Seed, weights: w}
	cells := newCells(p)
	switch cmp.Or(o.Algorithm, Fast) {
	case Fast:
		s.law, s.load = cells.byCell()
		s.visitor = newFast(cells, s.load)
	case Paper:
		s.law, s.load = cells.byTheta()
		s.visitor = newPaper(s.law)
	case BruteForce:
		s.law, s.load = cells.byCell()
		s.visitor = bruteForce{}
	}
	s.blocks, s.positions = cutBlocks(s.load), sync.OnceValue(s.law.src.positions)
	return s, nil
}

// Focals returns the number of focal nodes. Nodes that can have no edge are
// not among them.
func (s *Sampler) Focals() int { return len(s.load) - 1 }

// Expected estimates the mean number of edges of the focal nodes [lo, hi) in one
// replicate. It takes constant time, and gives the same bits on every CPU. It is
// within a few per cent, unless many β are negative or θ spans thousands.
func (s *Sampler) Expected(lo, hi int) float64 { return s.load[hi] - s.load[lo] }

// Draw appends to dst the edges that the focal nodes [lo, hi) have in the given
// replicate, in no particular order. It allocates only to grow dst. It panics
// unless 0 ≤ lo ≤ hi ≤ Focals() and 0 ≤ replicate < 2^31.
//
// The result is the number of candidates that were proposed and turned down,
// a measure of wasted work. Each end of the range costs a few thousand edges'
// time, so ranges should be much larger than that.
func (s *Sampler) Draw(dst *model.Edges, replicate, lo, hi int) (rejected int) {
	if lo < 0 || lo > hi || hi > s.Focals() || replicate < 0 || replicate > math.MaxInt32 {
		panic(fmt.Sprintf("sampler: no focal nodes [%d, %d) of replicate %d", lo, hi, replicate))
	}
	if lo == hi {
		return 0
	}
	d := newDraft(s, dst)
	first := sort.Search(len(s.blocks), func(b int) bool { return int(s.blocks[b]) > lo }) - 1
	for b := first; int(s.blocks[b]) < hi; b++ {
		start, end, from := s.blocks[b], s.blocks[b+1], dst.Len()
		d.start(s.seed, uint64(replicate)<<32|uint64(start), s.Expected(int(start), int(end)))
		s.visitor.visit(d, start, end)
		d.flush()
		if int(start) < lo || int(end) > hi {
			s.trim(dst, from, int32(lo), int32(hi))
		}
	}
	return d.release()
}

// trim removes the edges, from the given one on, whose focal node is outside [lo, hi).
func (s *Sampler) trim(e *model.Edges, from int, lo, hi int32) {
	position, n := s.positions(), from
	for k := from; k < e.Len(); k++ {
		focal := position[e.Src[k]]
		if s.law.kind == model.Undirected {
			focal = min(focal, position[e.Dst[k]])
		}
		e.Src[n], e.Dst[n] = e.Src[k], e.Dst[k]
		switch {
		case len(e.IntWeight) > 0:
			e.IntWeight[n] = e.IntWeight[k]
		case len(e.RealWeight) > 0:
			e.RealWeight[n] = e.RealWeight[k]
		}
		n += count(lo <= focal && focal < hi)
	}
	e.Src, e.Dst = e.Src[:n], e.Dst[:n]
	e.IntWeight, e.RealWeight = e.IntWeight[:min(n, len(e.IntWeight))], e.RealWeight[:min(n, len(e.RealWeight))]
}

// blockEdges is about how many edges a block has.
const blockEdges = 4096

// cutBlocks groups the focal nodes into blocks, which are what has a random
// stream. A stream for each node would cost a node of degree 1 more than its
// edge does. The blocks follow from the parameters alone, and a range that
// cuts one draws it whole and keeps its own part.
func cutBlocks(load []float64) []int32 {
	blocks := []int32{0}
	for i, start := 1, 0.0; i < len(load); i++ {
		if load[i]-start >= blockEdges || i == len(load)-1 {
			blocks, start = append(blocks, int32(i)), load[i]
		}
	}
	return blocks
}
