package sampler

import (
	"math"
	"sync"

	"github.com/canonet/canonet/internal/portable"
	"github.com/canonet/canonet/internal/rng"
	"github.com/canonet/canonet/pkg/model"
)

// batch is the most variates, and so candidates, that a draft holds: few enough
// for the CPU's first cache. It decides which edge gets which weight, so it is
// part of the stream.
const batch = 512

// A pair is the position of a focal node, above that of a candidate.
type pair uint64

func newPair(i, j uint64) pair { return pair(i<<32 + j) }

func (p pair) split() (i, j int32) { return int32(p >> 32), int32(p) }

// A doubt is a candidate whose mark has yet to be compared with its own hazard.
type doubt struct {
	pair     pair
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

	// Of two nodes with indexes a and b, there is no pair if 0 ≤ a − b < excluded,
	// and b comes first if a − b > descending.
	excluded   uint32
	descending int32

	stream, weightStream rng.Stream

	// Exp(1) variates from stream. The block wants about so many more.
	exps         [batch]float64
	used, filled uint
	wanted       int

	focals    [maxRows]int32 // the indexes of the focal nodes in hand
	src, dst  [batch]int32
	doubt     [batch]doubt
	n, doubts uint
	points    [batch]point
}

var drafts = sync.Pool{New: func() any { return new(draft) }}

func newDraft(s *Sampler, out *model.Edges) *draft {
	d := drafts.Get().(*draft)
	d.law, d.weights, d.out, d.rejected = s.law, &s.weights, out, 0
	d.excluded, d.descending = uint32(count(s.law.kind == model.Directed)), math.MaxInt32
	if s.law.kind == model.Undirected {
		d.descending = 0
	}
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

// put writes the candidate with indexes a and b in the given place.
func (d *draft) put(at uint, a, b int32) {
	if a-b > d.descending {
		a, b = b, a
	}
	d.src[at%batch], d.dst[at%batch] = a, b
}

// decide records the candidate at positions i and j, which the algorithm has
// judged for itself.
func (d *draft) decide(i, j int32, accepted bool) {
	a, b := d.law.src.index[i], d.law.dst.index[j]
	if uint32(a-b) < d.excluded {
		return
	}
	d.put(d.n, a, b)
	d.n += uint(count(accepted))
	d.rejected += count(!accepted)
	if d.n == batch {
		d.flush()
	}
}

// flush appends the batch's edges to d.out.
func (d *draft) flush() {
	d.settle()
	src, dst := d.src[:d.n], d.dst[:d.n]
	d.out.Src, d.out.Dst = append(d.out.Src, src...), append(d.out.Dst, dst...)
	d.weights.draw(d.out, src, dst, &d.weightStream, d.exps[:d.n])
	d.used, d.filled, d.n, d.doubts = 0, 0, 0, 0
}

// settle removes the candidates in doubt whose mark is not below their hazard,
// which is to say whose e^mark − 1 is not below their odds.
func (d *draft) settle() {
	n := d.n
	for k := d.doubts; k > 0; k-- {
		c := &d.doubt[(k-1)%batch]
		mark := float64(float64(int64(c.fraction/2)) * 2 * c.unit)
		odds := d.law.odds(c.pair.split())
		// Up to 2, e^mark − 1 is between these, and few odds fall between them.
		cube := float64(mark * mark * mark)
		low := mark + float64(mark*mark/2) + cube/6
		rejected := count(!(low < odds))
		if rejected+count(odds > low+cube*mark/15)*count(mark < 2) == 0 {
			rejected = count(!(portable.Expm1(mark) < odds))
		}
		// The last candidate, which is settled, takes the place of a rejected one.
		n -= uint(rejected)
		from := c.at + (n-c.at)*uint(rejected)
		d.src[c.at%batch], d.dst[c.at%batch] = d.src[from%batch], d.dst[from%batch]
	}
	d.rejected += int(d.n - n)
	d.n = n
}
