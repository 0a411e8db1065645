// Package partition cuts a job, which is replicates × focal nodes, into tasks
// of even expected work. It is pure: the same job gives the same tasks on any
// machine. The edges do not depend on the partition, because a sampler derives
// its random streams from the replicate and the focal nodes alone.
package partition

import (
	"fmt"
	"math"
	"sort"
)

// A Load says how the edges of a replicate are spread over its focal nodes.
// A *sampler.Sampler is one.
type Load interface {
	Focals() int
	Expected(lo, hi int) float64
}

// A Range is the numbers from Lo up to, but not including, Hi.
type Range struct{ Lo, Hi int }

// A Task is some focal nodes of some replicates: either all the focal nodes, or
// a single replicate.
type Task struct{ Replicates, Focals Range }

// A Partition is a list of tasks, in a form whose size does not grow with the
// replicates. Tasks are in order of replicate, then of focal node.
type Partition struct {
	Replicates int   `json:"replicates"`
	Batch      int   `json:"batch"` // the most replicates that a task has
	Cuts       []int `json:"cuts"`  // where each replicate is cut: 0, …, the number of focal nodes
}

// The default task has defaultEdges. A job too small to make defaultTasks of
// those gets smaller ones, down to leastEdges, below which a file's own cost
// would show.
const (
	defaultEdges = 4_000_000
	leastEdges   = 250_000
	defaultTasks = 16
)

// New returns tasks of about shardEdges expected edges each, or fewer where
// that makes them even. If shardEdges is not positive, it is four million, or
// less where that is needed to share a small job out. No task splits a focal node.
func New(load Load, replicates int, shardEdges int64) Partition {
	p := Whole(load, replicates, shardEdges)
	p.Cuts = Split(load, Range{0, load.Focals()}, taskEdges(load, replicates, shardEdges))
	return p
}

// Whole is like [New], but never cuts a replicate.
func Whole(load Load, replicates int, shardEdges int64) Partition {
	fit := taskEdges(load, replicates, shardEdges) / replicateWork(load)
	batch := max(int(min(fit, float64(replicates))), 1)
	if tasks := ceilDiv(replicates, batch); tasks > 0 {
		batch = ceilDiv(replicates, tasks)
	}
	return Partition{Replicates: replicates, Batch: batch, Cuts: []int{0, load.Focals()}}
}

// replicateWork counts a replicate as one edge at least: an empty one takes time too.
func replicateWork(load Load) float64 { return max(load.Expected(0, load.Focals()), 1) }

func taskEdges(load Load, replicates int, shardEdges int64) float64 {
	if shardEdges > 0 {
		return float64(shardEdges)
	}
	share := replicateWork(load) * math.Ceil(float64(replicates)/defaultTasks)
	if replicates < defaultTasks {
		share = replicateWork(load) * float64(replicates) / defaultTasks
	}
	return min(max(share, leastEdges), defaultEdges)
}

// Split cuts a range of focal nodes into even pieces of at most about the given
// number of expected edges. The result starts with focals.Lo and ends with
// focals.Hi.
func Split(load Load, focals Range, edges float64) []int {
	total := load.Expected(focals.Lo, focals.Hi)
	pieces := math.Ceil(total / max(edges, 1))
	cuts := []int{focals.Lo}
	for lo, k := focals.Lo, 1.0; k < pieces; {
		want := total * k / pieces
		lo += sort.Search(focals.Hi-lo, func(n int) bool { return n > 0 && load.Expected(focals.Lo, lo+n) >= want })
		if lo == focals.Hi {
			break
		}
		cuts = append(cuts, lo)
		// A hub may have covered several pieces.
		k = max(k, math.Floor(load.Expected(focals.Lo, lo)/total*pieces)) + 1
	}
	return append(cuts, focals.Hi)
}

// Len returns the number of tasks.
func (p Partition) Len() int { return ceilDiv(p.Replicates, p.Batch) * (len(p.Cuts) - 1) }

// Task returns task i, for 0 ≤ i < Len().
func (p Partition) Task(i int) Task {
	pieces := len(p.Cuts) - 1
	first, piece := i/pieces*p.Batch, i%pieces
	return Task{Range{first, min(first+p.Batch, p.Replicates)}, Range{p.Cuts[piece], p.Cuts[piece+1]}}
}

// Check returns an error unless the tasks cover each of so many focal nodes of
// each replicate once. Use it on a partition that was stored.
func (p Partition) Check(focals int) error {
	switch {
	case p.Replicates < 0 || p.Batch < 1 || p.Batch > max(p.Replicates, 1):
		return fmt.Errorf("partition: batches of %d out of %d replicates", p.Batch, p.Replicates)
	case len(p.Cuts) < 2 || p.Cuts[0] != 0 || p.Cuts[len(p.Cuts)-1] != focals || !sort.IntsAreSorted(p.Cuts):
		return fmt.Errorf("partition: the cuts do not lead from 0 to %d focal nodes", focals)
	case len(p.Cuts) > 2 && p.Batch > 1:
		return fmt.Errorf("partition: batches of %d replicates are cut as well", p.Batch)
	}
	return nil
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
