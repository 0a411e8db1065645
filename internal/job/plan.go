package job

import (
	"context"
	"math"
	"sync"

	"github.com/canonet/canonet/internal/ensemble"
	"github.com/canonet/canonet/internal/network"
	"github.com/canonet/canonet/pkg/fit"
	"github.com/canonet/canonet/pkg/model"
	"github.com/canonet/canonet/pkg/partition"
	"github.com/canonet/canonet/pkg/sampler"
	"github.com/canonet/canonet/pkg/storage"
)

// maxTasks bounds the ledger and the manifest, which have an entry for each task.
const maxTasks = 5_000_000

// A Plan is a fitted job, ready for its tasks to be run. It is safe for
// concurrent use, and a process needs one for each job.
type Plan struct {
	ensemble *ensemble.Ensemble
	fitted   *ensemble.Fitted
	params   ensemble.File // the entry of params.parquet
	sampler  *sampler.Sampler

	scratch sync.Pool // of *scratch

	mu        sync.Mutex
	reference *model.Targets // for statistics, if loaded
	loaded    bool
}

// Load returns the plan of the fitted job with the given id.
func Load(ctx context.Context, store storage.Store, id string) (*Plan, error) {
	e, err := open(ctx, store, id)
	if err != nil {
		return nil, err
	}
	p := &Plan{ensemble: e}
	if p.fitted, p.params, err = e.Params(ctx); err != nil {
		return nil, err
	}
	if p.sampler, err = sampler.New(p.fitted.Params, e.Job.SamplerOptions()); err != nil {
		return nil, failedError{err}
	}
	if err := p.fitted.Partition.Check(p.sampler.Focals()); err != nil {
		return nil, failedError{err}
	}
	return p, nil
}

// newPlan partitions a job whose parameters are not yet stored.
func newPlan(e *ensemble.Ensemble, n *network.Network, params *model.Params, report fit.Report) (*Plan, error) {
	job := e.Job
	s, err := sampler.New(params, job.SamplerOptions())
	if err != nil {
		return nil, &RefusedError{err}
	}
	divide := partition.New
	if job.NoEdges {
		divide = partition.Whole
	}
	fitted := &ensemble.Fitted{
		Params:    params,
		Nodes:     &network.Network{Kind: n.Kind, Left: n.Left, Right: n.Right},
		Fit:       ensemble.Fit{MaxRelativeError: report.MaxRelativeError, Iterations: report.Iterations, Classes: report.Classes},
		Partition: divide(s, job.Replicates, job.ShardEdges),
	}
	if tasks := fitted.Partition.Len(); tasks > maxTasks {
		return nil, refuse("the job would have %d shards, and the limit is %d: raise --shard-edges or lower --replicates", tasks, maxTasks)
	}
	if job.Model == model.ChungLu {
		fitted.Fit.CappedPairs = sampler.Capped(params)
	}
	return &Plan{ensemble: e, fitted: fitted, sampler: s}, nil
}

// encodeParams returns the content of params.parquet, and ties the plan to it.
func (p *Plan) encodeParams() ([]byte, error) {
	data, err := p.ensemble.EncodeParams(p.fitted)
	p.params = ensemble.Describe(ensemble.ParamsFile, data)
	return data, err
}

// Job returns what was asked.
func (p *Plan) Job() *ensemble.Job { return p.ensemble.Job }

// Tasks returns the number of tasks, which are numbered from 0.
func (p *Plan) Tasks() int { return p.fitted.Partition.Len() }

// A Size is a forecast of a job.
type Size struct {
	Tasks int     `json:"tasks"`
	Edges float64 `json:"edges"` // of all replicates
	Bytes float64 `json:"bytes"` // of the shards of edges, and generous
}

// Size returns the expected size of the job.
func (p *Plan) Size() Size {
	edges := p.sampler.Expected(0, p.sampler.Focals()) * float64(p.Job().Replicates)
	return Size{p.Tasks(), edges, edges * p.bytesPerEdge()}
}

// bytesPerEdge estimates a stored edge as if its ends came in no order.
func (p *Plan) bytesPerEdge() float64 {
	job := p.Job()
	if job.NoEdges {
		return 0
	}
	var bits float64
	for _, nodes := range []network.Nodes{p.fitted.Nodes.Left, p.fitted.Nodes.Dst()} {
		if last := int32(nodes.Len() - 1); last > 0 {
			bits += min(32, 1+math.Ceil(math.Log2(float64(nodes.ID(last))-float64(nodes.ID(0)))))
		}
	}
	switch n := job.Network; {
	case job.Model.IntegerWeights() && n.Edges != nil && n.TotalWeight != nil && *n.Edges > 0:
		bits += min(64, 5+math.Log2(*n.TotalWeight / *n.Edges))
	case job.Model.Weighted():
		bits += 64
	}
	return bits/8 + 0.1
}

// paths returns the shards that a task writes; either may be "". The first of
// the tasks that share a replicate writes its statistics.
func (p *Plan) paths(task int) (edges, stats string) {
	if !p.Job().NoEdges {
		edges = ensemble.ShardPath(ensemble.EdgesDir, task)
	}
	if len(p.Job().Statistics) > 0 && p.fitted.Partition.Task(task).Focals.Lo == 0 {
		stats = ensemble.ShardPath(ensemble.StatsDir, task)
	}
	return edges, stats
}

// shard returns the manifest's entry for a file that a task wrote.
func (p *Plan) shard(task int, file ensemble.File, edges int64) ensemble.Shard {
	replicates := p.fitted.Partition.Task(task).Replicates
	return ensemble.Shard{File: file, Edges: edges, FirstReplicate: replicates.Lo, LastReplicate: replicates.Hi - 1}
}
