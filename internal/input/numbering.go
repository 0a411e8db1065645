package input

import (
	"fmt"
	"iter"
	"math/bits"
	"strconv"

	"github.com/canonet/canonet/internal/network"
)

// A keySet holds the keys of one side as a bitmap, and maps each to its node's
// index. At two bits a possible key, it stays in the cache where an array or a
// hash table would not.
type keySet struct {
	texts uint32 // the bit of the first text key, which follows every number
	words []keyWord
	index []int32 // by rank among the keys; nil if that is the index
}

type keyWord struct {
	bits   uint32
	before int32 // keys in earlier words
}

func (s *keySet) bit(k key) uint32 { return uint32(k&^textKey) + s.texts*uint32(k>>31) }

func (s *keySet) add(k key) {
	i := s.bit(k)
	s.words[i/32].bits |= 1 << (i % 32)
}

func (s *keySet) node(k key) key {
	i := s.bit(k)
	w := s.words[i/32]
	rank := w.before + int32(bits.OnesCount32(w.bits&(1<<(i%32)-1)))
	if s.index != nil {
		return key(s.index[rank])
	}
	return key(rank)
}

// nodes ends the additions, and puts the keys' labels in order.
func (s *keySet) nodes(texts *textList) (network.Nodes, error) {
	var (
		labels labelList
		buf    []byte
	)
	for i := range s.words {
		s.words[i].before = int32(labels.len())
		for w := s.words[i].bits; w != 0; w &= w - 1 {
			var err error
			if bit := uint32(32*i + bits.TrailingZeros32(w)); bit < s.texts {
				err = labels.addNumber(int32(bit))
			} else {
				buf = append(buf[:0], texts.at(int(bit-s.texts))...)
				err = labels.add(buf)
			}
			if err != nil {
				return network.Nodes{}, err
			}
		}
	}
	nodes, order := labels.sort()
	if order != nil {
		s.index = make([]int32, len(order))
		for i, rank := range order {
			s.index[rank] = int32(i)
		}
	}
	return nodes, nil
}

// number gives n its nodes, and turns the rows' keys into their indexes.
func (b *builder) number(n *network.Network) error {
	rows := b.rows()
	for side, size := range b.numbered {
		if err := checkDeclared(size, rows); err != nil {
			return err
		}
		for k := range key(size) {
			b.declare(side, k+1)
		}
	}
	var largest key
	for keys := range b.keys() {
		for _, k := range keys {
			largest = max(largest, k&^-(k>>31)) // a text key counts as 0
		}
	}
	if int(largest)/32 > rows+len(b.declared[left])+len(b.declared[right])+1<<12 {
		// A bitmap would follow the size of the ids, not of the network.
		if err := b.internNumbers(); err != nil {
			return err
		}
		largest = 0
	}
	b.labels.slots = nil

	newSet := func() *keySet {
		return &keySet{texts: uint32(largest) + 1, words: make([]keyWord, (int(largest)+b.labels.len())/32+1)}
	}
	src := newSet()
	dst := src
	if n.Kind.TwoSided() {
		dst = newSet()
	}
	for side, set := range []*keySet{src, dst} {
		for _, k := range b.declared[side] {
			set.add(k)
		}
	}
	for _, k := range b.blocks {
		for i := 0; i < len(k.ends); i += 2 {
			src.add(k.ends[i])
			dst.add(k.ends[i+1])
		}
	}
	var err error
	if n.Left, err = src.nodes(&b.labels.textList); err != nil {
		return err
	}
	if dst != src {
		if n.Right, err = dst.nodes(&b.labels.textList); err != nil {
			return err
		}
	}
	b.labels = interner{}
	b.noteOddLabels(n.Left)
	b.noteOddLabels(n.Right)
	b.eachBlock(func(_ int, k *block) {
		for i := 0; i < len(k.ends); i += 2 {
			k.ends[i], k.ends[i+1] = src.node(k.ends[i]), dst.node(k.ends[i+1])
		}
	})
	return nil
}

// checkDeclared keeps a few bytes of header from claiming gigabytes of nodes.
func checkDeclared(nodes, rows int) error {
	if nodes > 2*rows+maxUnlisted {
		return fmt.Errorf("declares %s nodes for %s; the limit is %s nodes that no row names",
			grouped(nodes), count(rows, "row"), grouped(maxUnlisted))
	}
	return nil
}

// keys yields every run of keys that the builder holds.
func (b *builder) keys() iter.Seq[[]key] {
	return func(yield func([]key) bool) {
		for _, k := range b.blocks {
			if !yield(k.ends) {
				return
			}
		}
		_ = yield(b.declared[left]) && yield(b.declared[right])
	}
}

// internNumbers replaces every number's key by that of its text.
func (b *builder) internNumbers() error {
	var (
		digits []byte
		labels []pendingLabel
	)
	for keys := range b.keys() {
		digits, labels = digits[:0], labels[:0]
		for i, k := range keys {
			if k < textKey {
				start := len(digits)
				digits = strconv.AppendUint(digits, uint64(k), 10)
				labels = append(labels, pendingLabel{text: digits[start:], hash: hashLabel(digits[start:]), end: int32(i)})
			}
		}
		if err := b.labels.resolve(labels, keys); err != nil {
			return err
		}
	}
	return nil
}

// eachBlock visits the blocks in parallel. A block always goes to the same thread.
func (b *builder) eachBlock(visit func(thread int, k *block)) {
	inParallel(b.Threads, func(thread int) {
		for i := thread; i < len(b.blocks); i += b.Threads {
			visit(thread, &b.blocks[i])
		}
	})
}
