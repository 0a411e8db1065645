package sampler

import (
	"sync"

	"github.com/canonet/canonet/internal/rng"
	"github.com/canonet/canonet/pkg/model"
)

// batch is the most variates, and so candidates, that a draft holds: few enough
// for the CPU's first cache. It decides which edge gets which weight, so it is
// part of the stream.
const batch = 512

// A pair is the position of a focal node, above that of a candidate.
type pair uint64

func newPair(i, j int32) pair { return pair(uint32(i))<<32 + pair(uint32(j)) }

func (p pair) split() (i, j int32) { return int32(p >> 32), int32(p) }

// A doubt is a candidate whose mark has yet to be compared with its own hazard.
type doubt struct {
	at       uint // its place in the draft
	fraction uint64
	unit     float64 // the mark is fraction·unit
}

// A draft is the working memory of one call of Draw. Candidates collect in it,
// and become edges a batch at a time.
type draft struct {
	law      law
	weights  *weights
	out      *model.Edges
	rejected int

	stream, weightStream rng.Stream

	// Exp(1) variates from stream. The block wants about so many more.
	exps         [batch]float64
	used, filled uint
	wanted       int

	pairs     [batch]pair
	doubt     [batch]doubt
	n, doubts uint
	points    [batch]point
}

var drafts = sync.Pool{New: func() any { return new(draft) }}

func newDraft(s *Sampler, out *model.Edges) *draft {
	d := drafts.Get().(*draft)
	d.law, d.weights, d.out, d.rejected = s.law, &s.weights, out, 0
	return d
}

// release gives d back, and returns the number of candidates that it rejected.
func (d *draft) release() int {
	rejected := d.rejected
	d.law, d.weights, d.out = law{}, nil, nil
	drafts.Put(d)
	return rejected
}

// start begins a block of so many expected edges. key is below 2^63.
func (d *draft) start(seed, key uint64, edges float64) {
	d.stream, d.wanted = rng.New(seed, key), int(edges)+batch/32
	if d.weights.model.Weighted() {
		d.weightStream = rng.New(seed, key|1<<63)
	}
}

// refill makes sure that there is an unused variate.
func (d *draft) refill() {
	if d.used == d.filled {
		d.moreVariates()
	}
}

func (d *draft) moreVariates() {
	if d.filled == batch {
		d.flush()
	}
	n := min(uint(max(d.wanted, batch/8)), batch-d.filled)
	d.stream.FillExp(d.exps[d.filled:][:n])
	d.filled, d.wanted = d.filled+n, d.wanted-int(n)
}

// decide records the candidate at positions i and j, which the algorithm has
// judged for itself.
func (d *draft) decide(i, j int32, accepted bool) {
	d.pairs[d.n%batch] = newPair(i, j)
	d.n += uint(count(accepted))
	d.rejected += count(!accepted)
	if d.n == batch {
		d.flush()
	}
}
