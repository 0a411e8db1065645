package fit_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/canonet/canonet/pkg/fit"
	"github.com/canonet/canonet/pkg/model"
)

func ExampleFit() {
	// The degrees of a path of four nodes.
	targets := &model.Targets{Kind: model.Undirected, Src: model.Constraints{Degree: []float64{1, 2, 2, 1}}}
	params, _, err := fit.Fit(context.Background(), targets, model.Binary, fit.Options{})
	if err != nil {
		log.Fatal(err)
	}
	theta := params.Src.Theta
	for _, pair := range [][2]int{{0, 1}, {1, 2}, {0, 3}} {
		fmt.Printf("%v %.4f\n", pair, model.Probability(theta[pair[0]]+theta[pair[1]], math.Inf(1)))
	}
	// Output:
	// [0 1] 0.5000
	// [1 2] 1.0000
	// [0 3] 0.0000
}

func ExampleCheck() {
	targets := &model.Targets{Kind: model.Undirected, Src: model.Constraints{Strength: []float64{5, 2, 2}}}
	fmt.Println(fit.Check(targets, model.Strength))
	// Output:
	// no ensemble meets these targets: a node has a total strength of 5, but all the possible neighbours together can take only 4; see node Src[0]
}
