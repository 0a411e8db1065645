package input

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/canonet/canonet/internal/network"
	"github.com/canonet/canonet/pkg/model"
)

// sortedRows holds the rows that can be edges, in order. A row is packed as
// source, target and a last bit that is set if an undirected row was reversed.
type sortedRows struct {
	packed       []uint64
	weights      []float64
	dstBits      int
	loops, zeros int // rows that were left out
}

// dropped replaces the source of a row that is no edge.
const dropped = ^key(0)

// sortRows deals the blocks' rows into buckets that fit the cache, by their
// leading bits, and then sorts each bucket.
func (b *builder) sortRows(n *network.Network) *sortedRows {
	s := &sortedRows{dstBits: bits.Len(uint(n.Dst().Len()))}
	for _, k := range b.blocks {
		s.zeros += len(k.zeros)
		for _, i := range k.zeros {
			k.ends[2*i] = dropped
		}
	}
	rows := b.rows()
	srcShift := (s.dstBits + 1) & 63
	keyBits := bits.Len(uint(n.Left.Len())) + srcShift
	bucketBits := min(max(bits.Len(uint(rows))-14, 0), 11, keyBits)
	shift := (keyBits - bucketBits) & 63
	undirected, loopless := n.Kind == model.Undirected, !n.Kind.TwoSided()
	pack := func(src, dst key) (uint64, bool) {
		packed := uint64(src)<<srcShift | uint64(dst)<<1
		if undirected {
			packed = min(packed, uint64(dst)<<srcShift|uint64(src)<<1|1)
		}
		return packed, src != dropped && (src != dst || !loopless)
	}

	next := make([][]int, b.Threads) // first counts, then places, by thread and bucket
	for thread := range next {
		next[thread] = make([]int, 1<<bucketBits)
	}
	b.eachBlock(func(thread int, k *block) {
		counts := next[thread]
		for i := 0; i < len(k.ends); i += 2 {
			if packed, ok := pack(k.ends[i], k.ends[i+1]); ok {
				counts[packed>>shift]++
			}
		}
	})
	starts, total := make([]int, 1<<bucketBits+1), 0
	for bucket := range 1 << bucketBits {
		for _, counts := range next {
			counts[bucket], total = total, total+counts[bucket]
		}
		starts[bucket+1] = total
	}
	s.loops, s.packed = rows-s.zeros-total, make([]uint64, total)
	if b.keepsWeights() {
		s.weights = make([]float64, total)
	}
	b.eachBlock(func(thread int, k *block) {
		places := next[thread]
		for i := 0; i < len(k.ends); i += 2 {
			if packed, ok := pack(k.ends[i], k.ends[i+1]); ok {
				place := &places[packed>>shift]
				s.packed[*place] = packed
				if s.weights != nil {
					s.weights[*place] = k.weights[i/2]
				}
				*place++
			}
		}
	})
	b.blocks = nil
	collect(rows)

	var taken atomic.Int64
	inParallel(b.Threads, func(int) {
		var sorter sorter[float64]
		for bucket := taken.Add(1); bucket < int64(len(starts)); bucket = taken.Add(1) {
			lo, hi := starts[bucket-1], starts[bucket]
			if s.weights == nil {
				sorter.sort(s.packed[lo:hi], nil)
			} else {
				sorter.sort(s.packed[lo:hi], s.weights[lo:hi])
			}
		}
	})
	return s
}

// pair returns the bounds of the rows of the pair that starts at lo: those as
// listed end at mid, and the reversed ones at hi.
func (s *sortedRows) pair(lo int) (mid, hi int) {
	forward := s.packed[lo] &^ 1
	for mid = lo; mid < len(s.packed) && s.packed[mid] == forward; {
		mid++
	}
	for hi = mid; hi < len(s.packed) && s.packed[hi] == forward|1; {
		hi++
	}
	return mid, hi
}

// sum adds weights in increasing order, so that the order of rows cannot show.
func sum(weights []float64) float64 {
	if len(weights) > 2 {
		slices.Sort(weights)
	}
	total := 0.0
	for _, w := range weights {
		total += w
	}
	return total
}

// merge makes one edge of each pair's rows.
func (b *builder) merge(n *network.Network, s *sortedRows) error {
	// Counting needs no branch: a pair listed both ways is where only the last bit changes.
	pairs, bothWays, previous := 0, 0, ^uint64(0)
	for _, packed := range s.packed {
		change := packed ^ previous
		pairs += int(min(change>>1, 1))
		bothWays += int(1 - min(change^1, 1))
		previous = packed
	}
	symmetric := bothWays == pairs
	for lo := 0; symmetric && s.weights != nil && lo < len(s.packed); {
		mid, hi := s.pair(lo)
		symmetric = sum(s.weights[lo:mid]) == sum(s.weights[mid:hi])
		lo = hi
	}

	e := &n.Edges
	e.Src, e.Dst = make([]int32, 0, pairs), make([]int32, 0, pairs)
	weights := s.weights[:0] // written behind the rows that are still to be read
	rounded, vanished := 0, 0
	for lo, hi := 0, 0; lo < len(s.packed); lo = hi {
		pair := s.packed[lo] >> 1
		for hi++; hi < len(s.packed) && s.packed[hi]>>1 == pair; {
			hi++
		}
		src, dst := int32(pair>>s.dstBits), int32(pair&(1<<s.dstBits-1))
		if s.weights != nil {
			end := hi
			if symmetric {
				end, _ = s.pair(lo)
			}
			w := sum(s.weights[lo:end])
			if b.Model.IntegerWeights() && w != math.Round(w) {
				w = math.Round(w)
				rounded++
			}
			if w == 0 {
				vanished++
				continue
			}
			if math.IsInf(w, 0) || b.Model.IntegerWeights() && w >= maxWeight {
				return fmt.Errorf("the edge from %s to %s: %w", quote(n.Left.Label(src)), quote(n.Dst().Label(dst)), errHeavy(w))
			}
			weights = append(weights, w)
		}
		e.Src, e.Dst = append(e.Src, src), append(e.Dst, dst)
	}
	b.noteCleaning(s, pairs, bothWays, symmetric)
	if rounded > 0 {
		b.notef("rounded %s; %s fell to 0", count(rounded, "weight"), count(vanished, "edge"))
	}
	if e.Len() == 0 {
		return fmt.Errorf("%w are left after dropping %s and %s of weight 0", errNoEdges, count(s.loops, "self-loop"), count(s.zeros+vanished, "row"))
	}
	s.packed = nil
	return b.storeWeights(e, weights)
}

func (b *builder) storeWeights(e *model.Edges, weights []float64) error {
	if !b.Model.IntegerWeights() || weights == nil {
		e.RealWeight = weights
		return nil
	}
	collect(len(weights))
	e.IntWeight = make([]int64, len(weights))
	total := int64(0)
	for k, w := range weights {
		e.IntWeight[k] = int64(w)
		if total += int64(w); total < 0 {
			return errors.New("the total weight overflows INT64; use a larger unit, or --model continuous")
		}
	}
	return nil
}

func (b *builder) noteCleaning(s *sortedRows, pairs, bothWays int, symmetric bool) {
	if s.loops > 0 {
		b.notef("dropped %s; the nodes stay", count(s.loops, "self-loop"))
	}
	if s.zeros > 0 {
		b.notef("dropped %s of weight 0; the nodes stay", count(s.zeros, "row"))
	}
	added := ""
	if s.weights != nil {
		added = ", adding their weights"
	}
	if repeats := len(s.packed) - pairs - bothWays; repeats > 0 {
		b.notef("merged %s%s", count(repeats, "repeated row"), added)
	}
	switch {
	case bothWays == 0, symmetric && b.fromMatrix:
	case symmetric:
		b.notef("every edge is listed in both directions, and counts once")
	case b.Kind == "" && b.stated == "":
		b.notef("merged the two directions of %s of %s%s; if direction matters, use --kind directed", grouped(bothWays), count(pairs, "pair"), added)
	default:
		b.notef("merged the two directions of %s of %s%s", grouped(bothWays), count(pairs, "pair"), added)
	}
}
