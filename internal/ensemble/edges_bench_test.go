package ensemble

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/canonet/canonet/internal/network"
	"github.com/canonet/canonet/pkg/model"
)

// BenchmarkEdgeEncoder times all that lies between the sampler and the store,
// for edges whose ends come in no order.
func BenchmarkEdgeEncoder(b *testing.B) {
	const piece, pieces = 1 << 16, 64
	for _, nodes := range []int32{1e4, 1e6} {
		for _, step := range []int32{1, 3} {
			b.Run(fmt.Sprintf("nodes=%d/id-step=%d", nodes, step), func(b *testing.B) {
				n := &network.Network{Kind: model.Undirected}
				for i := range nodes {
					n.Left.IDs = append(n.Left.IDs, i*step)
				}
				random := rand.New(rand.NewPCG(1, 2))
				for range piece {
					n.Edges.Src = append(n.Edges.Src, random.Int32N(nodes))
					n.Edges.Dst = append(n.Edges.Dst, random.Int32N(nodes))
				}
				e := New(nil, &Job{Model: model.Binary})
				var w EdgeEncoder
				data := bytes.Repeat([]byte{1}, 8*piece*pieces) // touched, as a reused buffer is
				for b.Loop() {
					w.Reset(data, e, n)
					for r := range pieces {
						w.Append(r, &n.Edges)
					}
					var err error
					if data, err = w.Close("shard", Checksum{}); err != nil {
						b.Fatal(err)
					}
					Describe("shard", data)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/(piece*pieces), "ns/edge")
				b.ReportMetric(float64(len(data))/(piece*pieces), "B/edge")
			})
		}
	}
}
