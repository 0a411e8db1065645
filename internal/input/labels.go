package input

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/canonet/canonet/internal/network"
)

// A labelList collects the labels of one side, as numbers for as long as they
// all are plain integers.
type labelList struct {
	numbers []int32
	texts   textList
}

func (l *labelList) len() int { return len(l.numbers) + l.texts.len() }

func (l *labelList) addNumber(n int32) error {
	if l.texts.len() > 0 {
		return l.texts.add(strconv.AppendInt(make([]byte, 0, 11), int64(n), 10))
	}
	if len(l.numbers) >= maxNodes {
		return errManyNodes
	}
	l.numbers = push(l.numbers, n)
	return nil
}

func (l *labelList) add(label []byte) error {
	if n, ok := plainInt(label); ok {
		return l.addNumber(n)
	}
	for _, n := range l.numbers {
		if err := l.texts.add(strconv.AppendInt(make([]byte, 0, 11), int64(n), 10)); err != nil {
			return err
		}
	}
	l.numbers = nil
	return l.texts.add(label)
}

// sort returns the nodes in the order of their ids, and for each the position
// at which it was added. That is nil if they came in order.
func (l *labelList) sort() (nodes network.Nodes, order []int32) {
	if l.texts.len() == 0 && slices.IsSorted(l.numbers) {
		return network.Nodes{IDs: l.numbers}, nil
	}
	keys := make([]uint64, l.len())
	order = make([]int32, l.len())
	for i := range order {
		order[i] = int32(i)
	}
	var s sorter[int32]
	if l.texts.len() == 0 {
		for i, n := range l.numbers {
			keys[i] = uint64(uint32(n) ^ 1<<31)
		}
		s.sort(keys, order)
		return network.Nodes{IDs: permute(l.numbers, order)}, order
	}
	l.sortTexts(&s, keys, order, 0)
	collect(len(order))
	nodes.Labels = make([]string, len(order))
	for i, from := range order {
		nodes.Labels[i] = l.texts.at(int(from))
	}
	return nodes, order
}

// sortTexts sorts labels that agree in their first depth bytes, eight bytes at
// a time. No label has a NUL, so padding with it keeps the byte order.
func (l *labelList) sortTexts(s *sorter[int32], keys []uint64, order []int32, depth int) {
	for i, from := range order {
		var word [8]byte
		copy(word[:], l.texts.at(int(from))[depth:])
		keys[i] = binary.BigEndian.Uint64(word[:])
	}
	s.sort(keys, order)
	for lo, hi := 0, 0; lo < len(keys); lo = hi {
		for hi < len(keys) && keys[hi] == keys[lo] {
			hi++
		}
		if hi-lo > 1 && keys[lo]&0xff != 0 {
			l.sortTexts(s, keys[lo:hi], order[lo:hi], depth+8)
		}
	}
}

// permute returns values in the given order, which if nil is their own.
func permute[T any](values []T, order []int32) []T {
	if order == nil || values == nil {
		return values
	}
	out := make([]T, len(order))
	for i, from := range order {
		out[i] = values[from]
	}
	return out
}

// noteOddLabels points at labels that are more often accidents than names.
func (r *reading) noteOddLabels(nodes network.Nodes) {
	has := func(label string) bool { _, ok := slices.BinarySearch(nodes.Labels, label); return ok }
	for _, label := range missingValues {
		if has(label) {
			r.notef("took %s as a node's label; if it marks a missing value, remove its rows", quote(label))
		}
	}
	for _, label := range []string{"Total", "TOTAL", "total", "Grand Total", "Sum", "SUM"} {
		if has(label) {
			r.notef("took %s as a node; remove it if it holds sums", quote(label))
		}
	}
	r.noteLookalikes(nodes.Labels)
	for _, odd := range []struct {
		is     func(label string) bool
		notice string
	}{
		{func(l string) bool { return strings.Contains(l, "\n") }, "the label %s spans lines; is a quote out of place?"},
		{func(l string) bool { return strings.Contains(l, "\ufffd") }, "the label %s has a character that was lost in decoding; is the encoding right?"},
		{func(l string) bool { return strings.HasSuffix(l, ",") || strings.HasSuffix(l, ";") }, "the label %s ends in a separator; do the rows mix separators?"},
		{func(l string) bool { whole, ok := strings.CutSuffix(l, ".0"); return ok && has(whole) }, "labels are text, so %s is not the same node as the whole number"},
	} {
		if i := slices.IndexFunc(nodes.Labels, odd.is); i >= 0 {
			r.notef(odd.notice, quote(nodes.Labels[i]))
		}
	}
}

// noteLookalikes points at two labels that may be one name typed in two ways.
// Nobody types a large network, so those are spared the cost.
func (r *reading) noteLookalikes(labels []string) {
	if len(labels) > 100_000 {
		return
	}
	seen := make(map[string]string, len(labels))
	for _, label := range labels {
		plain := strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(strings.TrimSuffix(label, ".")))), " ")
		if other, ok := seen[plain]; ok {
			r.notef("took %s and %s as two nodes; spell them alike if they are one", quote(other), quote(label))
			return
		}
		seen[plain] = label
	}
}
