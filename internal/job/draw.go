package job

import (
	"context"

	"github.com/canonet/canonet/internal/ensemble"
	"github.com/canonet/canonet/internal/stats"
	"github.com/canonet/canonet/pkg/model"
	"github.com/canonet/canonet/pkg/partition"
)

// pieceEdges is how many edges are drawn before they are encoded: few enough to
// stay in the cache, and enough that the sampler's cost for a cut does not show.
const pieceEdges = 1 << 18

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
	if edgesPath != "" {
		// Unlike slices.Grow, make clears no fresh memory and does not hold up the collector.
		if room := p.room(task); cap(*buffer) < room {
			*buffer = make([]byte, 0, room+room/16)
		}
		s.encoder.Reset(*buffer, p.ensemble, p.fitted.Nodes)
	}
	// A replicate that is drawn whole for its statistics is not drawn again for
	// its edges, unless the shard has only a slice of it.
	together := edgesPath != "" && statsPath != "" && task.Focals.Hi == p.sampler.Focals()
	if statsPath != "" {
		statistics, err = p.measure(ctx, s, index, statsPath, together)
	}
	if err != nil || edgesPath == "" {
		return output{}, statistics, err
	}
	if !together {
		if err := p.encode(ctx, s, task); err != nil {
			return output{}, output{}, err
		}
	}
	*buffer, err = s.encoder.Close(edgesPath, p.params.Checksum)
	return p.output(index, edgesPath, *buffer, s.encoder.Len()), statistics, err
}

// room returns how much memory to set aside for a task's shard of edges. A
// very large one grows as it is filled.
func (p *Plan) room(task partition.Task) int {
	edges := p.sampler.Expected(task.Focals.Lo, task.Focals.Hi) * float64(task.Replicates.Hi-task.Replicates.Lo)
	return int(min(1.1*edges*p.bytesPerEdge(), 1<<28))
}

// encode draws a task's edges into the encoder, a piece at a time.
func (p *Plan) encode(ctx context.Context, s *scratch, task partition.Task) error {
	cuts := partition.Split(p.sampler, task.Focals, pieceEdges)
	for r := task.Replicates.Lo; r < task.Replicates.Hi; r++ {
		for i := 1; i < len(cuts); i++ {
			if err := p.sample(ctx, &s.edges, r, cuts[i-1], cuts[i]); err != nil {
				return err
			}
			s.encoder.Append(r, &s.edges)
		}
	}
	return nil
}

// measure draws a task's replicates whole, and returns their shard of
// statistics. If encode is set, their edges go to the encoder too.
func (p *Plan) measure(ctx context.Context, s *scratch, index int, path string, encode bool) (_ output, err error) {
	if s.calculator == nil {
		if s.calculator, err = p.calculator(ctx); err != nil {
			return output{}, err
		}
	}
	replicates := p.fitted.Partition.Task(index).Replicates
	var values []float64
	var edges int64
	for r := replicates.Lo; r < replicates.Hi; r++ {
		if err := p.sample(ctx, &s.edges, r, 0, p.sampler.Focals()); err != nil {
			return output{}, err
		}
		if encode {
			s.encoder.Append(r, &s.edges)
		}
		edges += int64(s.edges.Len())
		values = s.calculator.Append(values, &s.edges)
	}
	data, err := p.ensemble.EncodeStatistics(path, p.params.Checksum, replicates.Lo, edges, values)
	return p.output(index, path, data, edges), err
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
