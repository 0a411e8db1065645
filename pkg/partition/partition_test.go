package partition_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/canonet/canonet/pkg/partition"
)

// degrees is a Load with so many edges at each focal node.
type degrees []float64

func (d degrees) Focals() int { return len(d) }

func (d degrees) Expected(lo, hi int) (sum float64) {
	for _, k := range d[lo:hi] {
		sum += k
	}
	return sum
}

func TestTasksCoverTheJobEvenly(t *testing.T) {
	for seed := range 500 {
		load := degrees(rapid.SliceOfN(rapid.Float64Range(0, 100), 0, 40).Example(seed))
		replicates, shard := rapid.IntRange(1, 30).Example(seed+1000), rapid.Int64Range(1, 3000).Example(seed+2000)
		p := partition.New(load, replicates, shard)
		if err := p.Check(len(load)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		covered, hub := make([]int, replicates*len(load)), slices.Max(append(load, 0))
		for i := range p.Len() {
			task := p.Task(i)
			for r := task.Replicates.Lo; r < task.Replicates.Hi; r++ {
				for f := task.Focals.Lo; f < task.Focals.Hi; f++ {
					covered[r*len(load)+f]++
				}
			}
			work := float64(task.Replicates.Hi-task.Replicates.Lo) * load.Expected(task.Focals.Lo, task.Focals.Hi)
			if work > float64(shard)+hub {
				t.Fatalf("seed %d: task %v has %v edges, for shards of %d", seed, task, work, shard)
			}
		}
		if slices.ContainsFunc(covered, func(n int) bool { return n != 1 }) {
			t.Fatalf("seed %d: focal nodes are covered %v times", seed, covered)
		}
		if least := float64(replicates) * max(load.Expected(0, len(load)), 1) / float64(shard); float64(p.Len()) > 2*least+1 {
			t.Fatalf("seed %d: %d tasks where %.1f would do", seed, p.Len(), least)
		}
	}
}

func TestDefaultSize(t *testing.T) {
	for _, c := range []struct {
		edges             float64
		replicates, tasks int
	}{
		{78, 100, 1}, {78, 100_000, 16}, {561, 100_000, 16}, {0, 1000, 1},
		{118_489, 1000, 31}, {118_489, 100, 15}, {1e6, 1, 4}, {1e8, 1, 25}, {1e8, 3, 75},
	} {
		load := degrees(slices.Repeat([]float64{c.edges / 1000}, 1000))
		if got := partition.New(load, c.replicates, 0).Len(); got != c.tasks {
			t.Errorf("%d replicates of %v edges make %d tasks, want %d", c.replicates, c.edges, got, c.tasks)
		}
	}
}

func TestWholeCutsNoReplicate(t *testing.T) {
	if p := partition.Whole(degrees{50, 50}, 3, 10); p.Len() != 3 || p.Task(2).Focals != (partition.Range{Hi: 2}) {
		t.Errorf("got %+v", p)
	}
}

func TestCheckRefusesGapsAndOverlaps(t *testing.T) {
	for _, p := range []partition.Partition{
		{Replicates: 4, Batch: 0, Cuts: []int{0, 5}},
		{Replicates: 4, Batch: 1},
		{Replicates: 4, Batch: 1, Cuts: []int{0, 4}},
		{Replicates: 4, Batch: 1, Cuts: []int{0, 3, 2, 5}},
		{Replicates: 4, Batch: 2, Cuts: []int{0, 3, 5}},
	} {
		if p.Check(5) == nil {
			t.Errorf("%+v passed", p)
		}
	}
}

// A hub has as many edges as the four other focal nodes, so it is a task alone.
func ExampleNew() {
	p := partition.New(degrees{40, 10, 10, 10, 10}, 2, 40)
	for i := range p.Len() {
		fmt.Printf("%+v\n", p.Task(i))
	}
	// Output:
	// {Replicates:{Lo:0 Hi:1} Focals:{Lo:0 Hi:1}}
	// {Replicates:{Lo:0 Hi:1} Focals:{Lo:1 Hi:5}}
	// {Replicates:{Lo:1 Hi:2} Focals:{Lo:0 Hi:1}}
	// {Replicates:{Lo:1 Hi:2} Focals:{Lo:1 Hi:5}}
}
