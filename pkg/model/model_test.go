package model_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/canonet/canonet/pkg/model"
)

func TestProbability(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct{ theta, beta, want float64 }{
		{0, inf, 0.5},
		{math.Log(3), inf, 0.25},
		{math.Log(2), math.Log(2), 0.5}, // the strength model has p = y
		{20, 1e-9, math.Exp(-20) / (1e-9*(1-0.5e-9) + math.Exp(-20))},
		{-40.5, inf, 1},
		{40.5, inf, 0},
		{inf, inf, 0},
		{81, -1, 0},
	} {
		if got := model.Probability(c.theta, c.beta); !(math.Abs(got-c.want) <= 1e-14*c.want) {
			t.Errorf("Probability(%v, %v) = %v, want %v", c.theta, c.beta, got, c.want)
		}
	}
	if got := model.Probability(1, -1); !math.IsNaN(got) {
		t.Errorf("a pair outside the domain has probability %v", got)
	}
}

func TestParamsCheck(t *testing.T) {
	two, three := model.Side{Theta: []float64{0, 1}}, model.Side{Theta: []float64{0, 1, 2}}
	for want, p := range map[string]model.Params{
		`unknown kind "tree"`:        {Kind: "tree", Model: model.Binary},
		`unknown model ""`:           {Kind: model.Directed},
		"needs weights":              {Kind: model.Hypergraph, Model: model.Enhanced},
		"Src alone":                  {Kind: model.Undirected, Model: model.Binary, Src: two, Dst: two},
		"2 out-nodes but 3":          {Kind: model.Directed, Model: model.Binary, Src: two, Dst: three},
		"needs rate for each of 2":   {Kind: model.Undirected, Model: model.Continuous, Src: two},
		"index 0 cannot be -Inf":     {Kind: model.Undirected, Model: model.Binary, Src: model.Side{Theta: []float64{math.Inf(-1)}}},
		"cannot be 1 in the binary":  {Kind: model.Undirected, Model: model.Binary, Src: model.Side{Theta: []float64{0}, Beta: []float64{1}}},
		"are one in the strength":    {Kind: model.Undirected, Model: model.Strength, Src: model.Side{Theta: []float64{1}, Beta: []float64{3}}},
		"rate must be finite":        {Kind: model.Undirected, Model: model.Continuous, Src: model.Side{Theta: []float64{1}, Rate: []float64{math.Inf(1)}}},
		"needs degree for each of 2": {Kind: model.Undirected, Model: model.ChungLu, Src: two},
	} {
		if err := p.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if p := (model.Params{Kind: model.Bipartite, Model: model.Binary, Src: two, Dst: three}); p.Check() != nil {
		t.Error(p.Check())
	}
}

func ExampleProbability() {
	theta, beta := []float64{0.2, 1.1}, []float64{0.05, 0.3}
	fmt.Printf("binary:   %.3f\n", model.Probability(theta[0]+theta[1], math.Inf(1)))
	fmt.Printf("enhanced: %.3f\n", model.Probability(theta[0]+theta[1], beta[0]+beta[1]))
	// Output:
	// binary:   0.214
	// enhanced: 0.480
}
