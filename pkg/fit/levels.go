package fit

import (
	"cmp"
	"maps"
	"slices"
)

// levels settles pairs by structure, with a level for each end and class. A
// pair whose levels add up to less than zero always has an edge, and to more
// than zero never.
type levels [2][]int32

func newLevels(classes int) levels { return levels{make([]int32, classes), make([]int32, classes)} }

// addCut records that a set of sources sends all that it can. A destination with
// room for the whole set has an edge from each of it, and one with no more room
// than that has none from outside it.
func (l levels) addCut(set []int32, size float64, in []float64) {
	member := make([]bool, len(in))
	for _, class := range set {
		member[class] = true
	}
	for class := range in {
		offered := size
		if member[class] {
			offered--
		} else {
			l[src][class] += 2
		}
		l[dst][class] -= int32(1 + cmp.Compare(in[class], offered))
	}
}

// compress replaces the levels in use by their ranks, keeping the sign of every sum.
func (l *levels) compress(degree column) {
	used := map[int32]bool{0: true}
	abs := func(level int32) int32 { return max(level, -level) }
	for end := range l {
		for class, level := range l[end] {
			if degree[end][class] > 0 {
				used[abs(level)] = true
			}
		}
	}
	order := slices.Sorted(maps.Keys(used))
	for end := range l {
		l[end] = slices.Clone(l[end])
		for class, level := range l[end] {
			rank, _ := slices.BinarySearch(order, abs(level))
			l[end][class] = int32(rank * cmp.Compare(level, 0))
		}
	}
}
