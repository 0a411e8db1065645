package sampler_test

import (
	"fmt"
	"log"

	"github.com/canonet/canonet/pkg/model"
	"github.com/canonet/canonet/pkg/sampler"
)

// With θ = 0 at every node, each of the 45 pairs of ten nodes is a fair coin.
func Example() {
	params := &model.Params{
		Kind:  model.Undirected,
		Model: model.Binary,
		Src:   model.Side{Theta: make([]float64, 10)},
	}
	s, err := sampler.New(params, sampler.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}

	const replicates = 100_000
	var edges model.Edges
	total := 0
	for r := range replicates {
		edges.Reset()
		s.Draw(&edges, r, 0, s.Focals())
		total += edges.Len()
	}
	fmt.Printf("%.1f edges on average\n", float64(total)/replicates)
	// Output: 22.5 edges on average
}
