package input

import (
	"errors"
	"fmt"
	"hash/maphash"
	"strings"
	"unicode/utf8"
)

// A key stands for a label until the nodes are numbered. A label that is a
// plain integer from 0 to 2^31−1 is its own key, and needs no table.
type key uint32

// textKey marks a key whose other bits are an index in the interner.
const textKey key = 1 << 31

func numberKey(label []byte) (key, bool) {
	n, ok := plainInt(label)
	return key(n), ok && n >= 0
}

var errEmptyLabel = errors.New("a node's label is empty; mend or remove the row")

func checkLabel(label []byte) error {
	switch {
	case len(label) == 0:
		return errEmptyLabel
	case len(label) > maxLabel:
		return fmt.Errorf("a label is longer than the limit of %d KiB", maxLabel>>10)
	case !utf8.Valid(label):
		return errors.New("the text is not UTF-8; name its encoding with --encoding, such as windows-1252")
	}
	for _, c := range label {
		if c < ' ' && c != '\t' && c != '\n' && c != '\r' {
			return fmt.Errorf("a label has the control character %U; remove it", c)
		}
	}
	return nil
}

var labelSeed = maphash.MakeSeed()

func hashLabel(label []byte) uint32 { return uint32(maphash.Bytes(labelSeed, label)) }

// A textList holds many strings in two allocations.
type textList struct {
	text strings.Builder
	ends []uint32
}

func (t *textList) len() int { return len(t.ends) }

func (t *textList) at(i int) string {
	start := uint32(0)
	if i > 0 {
		start = t.ends[i-1]
	}
	return t.text.String()[start:t.ends[i]]
}

func (t *textList) add(s []byte) error {
	if t.len() >= maxNodes || uint64(t.text.Len()+len(s)) > maxLabelBytes {
		return errManyNodes
	}
	t.text.Write(s)
	t.ends = append(t.ends, uint32(t.text.Len()))
	return nil
}

// An interner gives each distinct label a key. It is an open-addressing table
// rather than a map so that a batch of look-ups can overlap its cache misses,
// which are most of the cost of a large file with text labels.
type interner struct {
	textList
	slots   []slot // a power of two long, and at most half full
	touched uint32 // keeps the compiler from dropping the loads that warm the cache
}

// headSize is how much of a label its slot holds. Most labels fit, and so cost
// one cache miss and not two.
const headSize = 16

type slot struct {
	head       [headSize]byte
	hash       uint32
	key        key // 0 in an empty slot
	start, end uint32
}

// A pendingLabel is an end of a row that awaits its key.
type pendingLabel struct {
	text []byte
	hash uint32
	end  int32 // index in the block's ends
	line int
}

func (t *interner) intern(label []byte, hash uint32) (key, error) {
	if 2*t.len() >= len(t.slots) {
		t.grow()
	}
	text, mask := t.text.String(), uint32(len(t.slots)-1)
	var head [headSize]byte
	copy(head[:], label)
	i := hash & mask
	for ; t.slots[i].key != 0; i = (i + 1) & mask {
		if s := &t.slots[i]; s.hash == hash && s.head == head && int(s.end-s.start) == len(label) &&
			(len(label) <= headSize || text[s.start:s.end] == string(label)) {
			return s.key, nil
		}
	}
	if err := checkLabel(label); err != nil {
		return 0, err
	}
	t.slots[i] = slot{head, hash, textKey | key(t.len()), uint32(len(text)), uint32(len(text) + len(label))}
	return t.slots[i].key, t.add(label)
}

func (t *interner) grow() {
	old := t.slots
	t.slots = make([]slot, max(64, 2*len(old)))
	mask := uint32(len(t.slots) - 1)
	for _, s := range old {
		if s.key != 0 {
			i := s.hash & mask
			for t.slots[i].key != 0 {
				i = (i + 1) & mask
			}
			t.slots[i] = s
		}
	}
}

// resolve writes the keys of labels into ends.
func (t *interner) resolve(labels []pendingLabel, ends []key) error {
	const batch = 128
	for len(labels) > 0 {
		some := labels[:min(batch, len(labels))]
		labels = labels[len(some):]
		t.warm(some)
		for i := range some {
			l := &some[i]
			k, err := t.intern(l.text, l.hash)
			if err != nil {
				return at(l.line, l.text, err)
			}
			ends[l.end] = k
		}
	}
	return nil
}

// warm loads what the look-ups of labels will need. Its loads do not wait for
// one another, as those of a look-up must.
func (t *interner) warm(labels []pendingLabel) {
	text, slots := t.text.String(), t.slots
	if len(text) == 0 {
		return
	}
	mask, touched := uint32(len(slots)-1), t.touched
	for i := range labels {
		touched += slots[labels[i].hash&mask].hash + slots[(labels[i].hash+1)&mask].hash
	}
	for i := range labels {
		if len(labels[i].text) > headSize {
			touched += uint32(text[slots[labels[i].hash&mask].start])
		}
	}
	t.touched = touched
}
