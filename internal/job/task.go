package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/canonet/canonet/internal/ensemble"
	"github.com/canonet/canonet/internal/stats"
	"github.com/canonet/canonet/pkg/model"
	"github.com/canonet/canonet/pkg/partition"
)

// pieceEdges is how many edges are drawn before they are encoded: few enough to
// stay in the cache, and enough that the sampler's cost for a cut does not show.
const pieceEdges = 1 << 18

// Threads limits how many tasks compute at once, over any number of jobs. A
// task that only waits for the store holds no thread.
type Threads chan struct{}

// NewThreads returns n threads.
func NewThreads(n int) Threads { return make(Threads, max(n, 1)) }

// InFlight returns how many tasks to run at once to keep the threads busy while
// shards are being committed.
func (t Threads) InFlight() int { return 2*cap(t) + 1 }

func (t Threads) do(ctx context.Context, work func() error) error {
	select {
	case t <- struct{}{}:
		defer func() { <-t }()
		return work()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// A Result is what a task committed.
type Result struct {
	Task int `json:"task"`
	// Shard and Stats are zero if the task has no such file, or if a foreign or
	// damaged one is in its place. Only a [Ledger] removes those.
	Shard ensemble.Shard `json:"shard,omitzero"`
	Stats ensemble.Shard `json:"stats,omitzero"`
}

// buffers holds the memory of shards that have been committed.
var buffers = sync.Pool{New: func() any { return new([]byte) }}

// An output is a shard that waits to be committed.
type output struct {
	ensemble.Shard
	data []byte
}

// Run draws a task on one of the threads and commits its shards. Running a task
// twice, even at once, does no harm and gives the same result.
func (p *Plan) Run(ctx context.Context, threads Threads, task int) (Result, error) {
	if task < 0 || task >= p.Tasks() {
		return Result{}, failedError{fmt.Errorf("the job has no task %d", task)}
	}
	buffer := buffers.Get().(*[]byte)
	defer buffers.Put(buffer)

	var edges, statistics output
	err := threads.do(ctx, func() (err error) {
		edges, statistics, err = p.draw(ctx, task, buffer)
		return err
	})
	if err != nil {
		return Result{}, err
	}
	result := Result{Task: task}
	if result.Shard, err = p.commit(ctx, edges); err != nil {
		return Result{}, err
	}
	result.Stats, err = p.commit(ctx, statistics)
	return result, err
}

func (p *Plan) commit(ctx context.Context, out output) (ensemble.Shard, error) {
	if out.Path == "" {
		return ensemble.Shard{}, nil
	}
	err := p.ensemble.Commit(ctx, out.Path, out.data)
	if errors.Is(err, ensemble.ErrOccupied) {
		return ensemble.Shard{}, nil
	}
	return out.Shard, err
}

// scratch is the memory that one thread draws in.
type scratch struct {
	edges      model.Edges
	encoder    ensemble.EdgeEncoder
	calculator *stats.Calculator
}

// draw returns a task's shards. That of the edges is built in buffer.
func (p *Plan) draw(ctx context.Context, index int, buffer *[]byte) (edges, statistics output, err error) {
	s, ok := p.scratch.Get().(*scratch)
	if !ok {
		s = new(scratch)
	}
	defer p.scratch.Put(s)

	task := p.fitted.Partition.Task(index)
	edgesPath, statsPath := p.paths(index)
	if statsPath != "" && s.calculator == nil {
		if s.calculator, err = p.calculator(ctx); err != nil {
			return edges, statistics, err
		}
	}
	// A replicate that is drawn whole for its statistics is not drawn again for
	// its edges, unless the shard has only a slice of it.
	reuse := statsPath != "" && task.Focals.Hi == p.sampler.Focals()
	var cuts []int
	if edgesPath != "" {
		expected := p.sampler.Expected(task.Focals.Lo, task.Focals.Hi) * float64(task.Replicates.Hi-task.Replicates.Lo)
		s.encoder.Reset(slices.Grow((*buffer)[:0], int(min(1.1*expected*p.bytesPerEdge(), 1<<28))), p.ensemble, p.fitted.Nodes)
		if !reuse {
			cuts = partition.Split(p.sampler, task.Focals, pieceEdges)
		}
	}

	var values []float64
	var measured int64
	for r := task.Replicates.Lo; r < task.Replicates.Hi; r++ {
		if statsPath != "" {
			if err := p.sample(ctx, &s.edges, r, 0, p.sampler.Focals()); err != nil {
				return edges, statistics, err
			}
			if edgesPath != "" && reuse {
				s.encoder.Append(r, &s.edges)
			}
			measured += int64(s.edges.Len())
			values = s.calculator.Append(values, &s.edges)
		}
		for i := 1; i < len(cuts); i++ {
			if err := p.sample(ctx, &s.edges, r, cuts[i-1], cuts[i]); err != nil {
				return edges, statistics, err
			}
			s.encoder.Append(r, &s.edges)
		}
	}

	if edgesPath != "" {
		if *buffer, err = s.encoder.Close(edgesPath, p.params.Checksum); err != nil {
			return edges, statistics, err
		}
		edges = p.output(index, edgesPath, *buffer, s.encoder.Len())
	}
	if statsPath != "" {
		data, err := p.ensemble.EncodeStatistics(statsPath, p.params.Checksum, task.Replicates.Lo, measured, values)
		return edges, p.output(index, statsPath, data, measured), err
	}
	return edges, statistics, nil
}

// sample replaces the content of dst with the edges of some focal nodes.
func (p *Plan) sample(ctx context.Context, dst *model.Edges, replicate, lo, hi int) error {
	dst.Reset()
	p.sampler.Draw(dst, replicate, lo, hi)
	return ctx.Err()
}

func (p *Plan) output(task int, path string, data []byte, edges int64) output {
	return output{p.shard(task, ensemble.Describe(path, data), edges), data}
}

func (p *Plan) calculator(ctx context.Context) (*stats.Calculator, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.loaded {
		reference, err := p.ensemble.Reference(ctx)
		if err != nil {
			return nil, err
		}
		p.reference, p.loaded = reference, true
	}
	job := p.Job()
	c, err := stats.New(job.Kind, job.Network.Left(), job.Network.Right, p.reference, job.Statistics)
	if err != nil {
		return nil, failedError{err}
	}
	return c, nil
}
