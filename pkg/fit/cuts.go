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

// cut tests the degrees against Fulkerson's condition: a set A of sources can
// send a node j no more than min(in-degree of j, |A∖{j}|) edges. For two-sided
// networks this is the Gale–Ryser condition, and for undirected ones that of
// Erdős and Gallai. It is all that expected degrees, whole or not, must meet.
//
// A set that meets it with equality forces some pairs and forbids others. The
// levels that cut returns are the sum of the normals of all such cuts.
func (t *targets) cut(c *classes) (levels, error) {
	degree := c.values(t.degree)
	out, in := degree[src], degree[dst]
	byOut, byIn := descending(out), descending(in)
	level := newLevels(len(c.count))
	if len(byOut) == 0 {
		return level, nil
	}
	tail := make([]float64, len(byIn)+1) // the in-degrees of byIn[i:]
	for i, class := range slices.Backward(byIn) {
		tail[i] = tail[i+1] + float64(c.count[class]*in[class])
	}
	smallest := min(out[byOut[len(byOut)-1]], in[byIn[len(byIn)-1]])

	// A node is large if its in-degree exceeds size−1. In A it has room for one
	// edge fewer, so A is drawn from the large nodes and the highest out-degrees.
	var largeNodes, largeSources, top, taken float64
	large, next := len(byIn), 0
	tally := func(class int32, sign float64) {
		largeNodes += float64(sign * c.count[class])
		if out[class] > 0 {
			largeSources += float64(sign * c.count[class])
		}
	}
	for _, class := range byIn {
		tally(class, 1)
	}
	for size := 1.0; size <= in[byIn[0]]+1 && next < len(byOut); size++ {
		top += out[byOut[next]]
		candidates := byOut[:next+1]
		if taken++; taken == c.count[byOut[next]] {
			next, taken = next+1, 0
		}
		wasLarge, loss := byIn[:large], min(size, largeSources)
		for ; large > 0 && in[byIn[large-1]] <= size; large-- {
			tally(byIn[large-1], -1)
		}
		room := float64(size*largeNodes) + tail[large]
		if room-loss > top*(1+slop) {
			continue
		}

		lost := func(class int32) float64 { return max(0, min(in[class]-(size-1), 1)) }
		set := slices.DeleteFunc(slices.Concat(candidates, wasLarge), func(class int32) bool { return out[class] == 0 })
		slices.SortFunc(set, func(a, b int32) int { return cmp.Or(cmp.Compare(out[b]+lost(b), out[a]+lost(a)), int(a-b)) })
		set = slices.Compact(set)
		need, missing, whole := 0.0, size, true
		for i, class := range set {
			nodes := min(missing, c.count[class])
			need += float64(nodes * out[class])
			room -= float64(nodes * lost(class))
			if missing -= nodes; missing == 0 {
				set, whole = set[:i+1], nodes == c.count[class]
				break
			}
		}
		if need > room*(1+slop) {
			return level, t.violatedCut(c, set, size, need, room)
		}
		// A tight set that splits a class adds nothing to those that do not.
		if whole && room-need <= min(1e-14*need, slop*smallest) {
			level.addCut(set, size, in)
		}
	}
	if t.undirected() {
		for class := range level[src] {
			level[src][class] += level[dst][class]
		}
		level[dst] = level[src]
	}
	level.compress(degree)
	return level, nil
}

// descending returns the classes that have a positive value, highest first.
func descending(value []float64) (order []int32) {
	for class, v := range value {
		if v > 0 {
			order = append(order, int32(class))
		}
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(value[b], value[a]), int(a-b)) })
	return order
}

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

func (t *targets) violatedCut(c *classes, set []int32, size, need, room float64) error {
	var nodes []Node
	for node, class := range c.of[src] {
		if len(nodes) < int(min(size, maxNamed)) && slices.Contains(set[:min(len(set), maxNamed)], class) {
			nodes = append(nodes, Node{Index: node})
		}
	}
	graph, condition := "directed graph", "Fulkerson"
	switch {
	case t.undirected():
		graph, condition = "graph", "Erdős–Gallai"
	case t.kind.TwoSided():
		graph, condition = "bipartite graph", "Gale–Ryser"
	}
	return infeasible(nodes, "no simple %s has these expected degrees, since the %d largest %ss add up to %.15g "+
		"and the degrees of their possible neighbours leave room for only %.15g (the %s condition)",
		graph, int(size), t.name(src, "degree"), need, room, condition)
}
