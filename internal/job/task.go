package job

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/canonet/canonet/internal/ensemble"
)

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
