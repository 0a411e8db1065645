package job

import (
	"testing"

	"github.com/canonet/canonet/internal/generate"
	"github.com/canonet/canonet/pkg/fit"
)

// BenchmarkFinish times jobs from their plan to their manifest, in a folder, on
// one thread.
func BenchmarkFinish(b *testing.B) {
	for _, c := range []struct {
		name                            string
		nodes, edgesPerNode, replicates int
	}{
		{"34-nodes", 34, 2, 500_000},
		{"1e4-nodes", 1e4, 10, 500},
		{"1e6-nodes", 1e6, 10, 5},
	} {
		b.Run(c.name, func(b *testing.B) {
			r := newRequest(generate.HolmeKim(c.nodes, c.edgesPerNode, 0, 1))
			r.Replicates, r.ShardEdges = c.replicates, 0
			var edges int64
			for b.Loop() {
				b.StopTimer()
				_, store := newStore(b)
				plan, err := Start(b.Context(), store, r, fit.Options{})
				must(b, err)
				b.StartTimer()
				m, err := plan.NewLedger(NewThreads(1)).Finish(b.Context(), nil)
				must(b, err)
				edges += m.SampledEdges
			}
			b.ReportMetric(float64(b.Elapsed())/float64(edges), "ns/edge")
		})
	}
}
