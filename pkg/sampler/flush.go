package sampler

import (
	"slices"

	"github.com/canonet/canonet/internal/portable"
	"github.com/canonet/canonet/pkg/model"
)

// flush appends the batch's edges to d.out.
func (d *draft) flush() {
	d.settle()
	out, from, pairs := d.out, d.out.Len(), d.pairs[:d.n]
	out.Src, out.Dst = slices.Grow(out.Src, len(pairs)), slices.Grow(out.Dst, len(pairs))
	n := d.law.emit(out.Src[from:][:len(pairs)], out.Dst[from:][:len(pairs)], pairs)
	out.Src, out.Dst = out.Src[:from+n], out.Dst[:from+n]
	d.weights.draw(out, out.Src[from:], out.Dst[from:], &d.weightStream, d.exps[:n])
	d.used, d.filled, d.n, d.doubts = 0, 0, 0, 0
}

// settle removes the candidates in doubt whose mark is not below their hazard,
// which is to say whose e^mark − 1 is not below their odds.
func (d *draft) settle() {
	doubts, odds := d.doubt[:d.doubts], d.exps[:d.doubts] // the variates are used up
	for k := range doubts {
		odds[k] = d.law.odds(d.pairs[doubts[k].at%batch].split())
	}
	n := d.n
	for k := len(doubts) - 1; k >= 0; k-- {
		c := &doubts[k]
		rejected := uint(count(!below(float64(float64(int64(c.fraction/2))*2*c.unit), odds[k])))
		// The last candidate, which is settled, takes the place of a rejected one.
		n -= rejected
		d.pairs[c.at%batch] = d.pairs[(c.at+(n-c.at)*rejected)%batch]
	}
	d.rejected += int(d.n - n)
	d.n = n
}

// below reports whether e^mark − 1 < odds. Up to a mark of 2, two partial sums
// of the series enclose it, and few odds fall between them.
func below(mark, odds float64) bool {
	square := float64(mark * mark)
	low := portable.MulAdd(square, portable.MulAdd(mark, 1.0/6, 0.5), mark)
	high := portable.MulAdd(square*square, 1.0/15, low)
	if count(low < odds) != count(high < odds) || mark > 2 {
		return portable.Expm1(mark) < odds
	}
	return low < odds
}

// emit writes the pairs as node indexes, and returns their number: it drops those
// that the kind does not have. Looking nodes up in a loop this short lets many
// cache misses overlap.
func (l *law) emit(src, dst []int32, pairs []pair) (n int) {
	dst = dst[:len(src)]
	if l.kind == model.Undirected {
		index := l.src.index
		for _, p := range pairs {
			if i, j := p.split(); i < j {
				a, b := index[j], index[i]
				src[n], dst[n] = min(a, b), max(a, b)
				n++
			}
		}
		return n
	}
	srcIndex, dstIndex, twoSided := l.src.index, l.dst.index, l.kind.TwoSided()
	for _, p := range pairs {
		i, j := p.split()
		if a, b := srcIndex[i], dstIndex[j]; a != b || twoSided {
			src[n], dst[n] = a, b
			n++
		}
	}
	return n
}
