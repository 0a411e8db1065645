package main

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/canonet/canonet/internal/ensemble"
	"github.com/canonet/canonet/internal/generate"
	"github.com/canonet/canonet/internal/network"
	"github.com/canonet/canonet/pkg/model"
	"github.com/canonet/canonet/pkg/partition"
	"github.com/canonet/canonet/pkg/sampler"
)

// scaling fits every weighted model at three sizes, a factor of ten apart.
func scaling(ctx context.Context) error {
	sizes := [3]int{*nodes / 100, *nodes / 10, *nodes}
	fmt.Printf("| kind | model | classes | steps | %d nodes, s | %d, s | %d, s | worst tenfold step (≤ 12) | "+
		"100 replicates, s | fit / replicates (≤ 1) | MiB (≤ 1024) |\n", sizes[0], sizes[1], sizes[2])
	fmt.Println("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|")
	var speedup float64
	for _, kind := range []model.Kind{model.Undirected, model.Directed, model.Bipartite} {
		var targets [3]*model.Targets
		var largest *network.Network
		for i, size := range sizes {
			n := generate.HeavyTailed(kind, size, size**perNode, true, 1)
			targets[i], largest = n.Targets(), &network.Network{Kind: kind, Left: n.Left, Right: n.Right}
		}
		for _, m := range []model.Model{model.Enhanced, model.Strength, model.Continuous} {
			var runs [3]run
			for i := range runs {
				var err error
				if runs[i], err = timeFit(ctx, targets[i], m, 0); err != nil {
					return fmt.Errorf("%s %s, %d nodes: %w", kind, m, sizes[i], err)
				}
			}
			last := runs[2]
			drawing, err := timeEnsemble(largest, last.params)
			if err != nil {
				return err
			}
			fmt.Printf("| %s | %s | %d | %d | %.3f | %.2f | %.2f | %.1f | %.1f | %.2f | %.0f |\n",
				kind, m, last.Classes, last.Iterations, runs[0].seconds, runs[1].seconds, last.seconds,
				max(runs[1].seconds/runs[0].seconds, last.seconds/runs[1].seconds), drawing, last.seconds/drawing, last.mebibytes)
			if speedup == 0 {
				alone, err := timeFit(ctx, targets[2], m, 1)
				if err != nil {
					return err
				}
				speedup = alone.seconds / last.seconds
			}
		}
	}
	fmt.Printf("\nNetworks have %d edges a node. On %d threads, the first row's largest fit is %.2f times as fast as on one.\n",
		*perNode, runtime.GOMAXPROCS(0), speedup)
	return nil
}

// timeEnsemble returns the seconds in which all cores would sample and encode
// 100 replicates, from the time of pieces spread evenly over them. It leaves out
// building the sampler, checksums and storage.
func timeEnsemble(nodes *network.Network, p *model.Params) (float64, error) {
	s, err := sampler.New(p, sampler.Options{Seed: 1})
	if err != nil {
		return 0, err
	}
	const pieceEdges, shardPieces = 1 << 18, 16
	cuts := partition.Split(s, partition.Range{Hi: s.Focals()}, pieceEdges)
	e, threads := &ensemble.Ensemble{Job: &ensemble.Job{Kind: p.Kind, Model: p.Model}}, runtime.GOMAXPROCS(0)
	var drawn atomic.Int64
	var group errgroup.Group
	start := time.Now()
	for thread := range threads {
		group.Go(func() (err error) {
			var encoder ensemble.EdgeEncoder
			var edges model.Edges
			var shard []byte
			for replicate := thread; drawn.Load() < *sampleEdges && err == nil; replicate += threads {
				encoder.Reset(shard[:0], e, nodes)
				for k := range shardPieces {
					i := (k*(len(cuts)-1)/shardPieces + replicate) % (len(cuts) - 1)
					edges.Reset()
					s.Draw(&edges, replicate, cuts[i], cuts[i+1])
					encoder.Append(replicate, &edges)
					if drawn.Add(int64(edges.Len())) > *sampleEdges {
						break
					}
				}
				shard, err = encoder.Close(ensemble.ShardPath(ensemble.EdgesDir, 0), ensemble.Checksum{})
			}
			return err
		})
	}
	err = group.Wait()
	return time.Since(start).Seconds() * 100 * s.Expected(0, s.Focals()) / float64(drawn.Load()), err
}
