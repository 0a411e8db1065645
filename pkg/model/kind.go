package model

import (
	"fmt"
	"slices"
)

// A Kind says which pairs of nodes can have an edge.
type Kind string

// The kinds of network. None has self-loops or repeated edges.
const (
	Undirected Kind = "undirected" // every unordered pair of distinct nodes
	Directed   Kind = "directed"   // every ordered pair of distinct nodes
	Bipartite  Kind = "bipartite"  // every left node with every right node
	Hypergraph Kind = "hypergraph" // every node (left) with every hyperedge (right)
)

// TwoSided reports whether the sources and the destinations of edges are two
// separate sets of nodes.
func (k Kind) TwoSided() bool { return k == Bipartite || k == Hypergraph }

// A Model says what the law of a pair is.
type Model string

// The models. The first four are maximum-entropy ensembles; the Chung-Lu
// models are biased, and are here for comparison.
const (
	Binary          Model = "binary"            // keeps degrees
	Enhanced        Model = "enhanced"          // keeps degrees and integer strengths
	Strength        Model = "strength"          // keeps integer strengths
	Continuous      Model = "continuous"        // keeps degrees and real strengths
	ChungLu         Model = "chung-lu"          // p = min(1, k_i k_j / Σk)
	ChungLuStrength Model = "chung-lu-strength" // weight ~ Poisson(s_i s_j / Σs)
)

// UsesDegrees reports whether the model is given degrees.
func (m Model) UsesDegrees() bool { return m != Strength && m != ChungLuStrength }

// Weighted reports whether the model is given strengths, and so draws weights.
func (m Model) Weighted() bool { return m != Binary && m != ChungLu }

// IntegerWeights reports whether the model draws weights that are whole numbers.
func (m Model) IntegerWeights() bool { return m.Weighted() && m != Continuous }

// Biased reports whether the model is one of the Chung-Lu baselines, which are
// not fitted and do not meet their targets.
func (m Model) Biased() bool { return m == ChungLu || m == ChungLuStrength }

// Check returns an error that gives the reason if model m is not defined for
// networks of kind k.
func Check(k Kind, m Model) error {
	switch {
	case !slices.Contains([]Kind{Undirected, Directed, Bipartite, Hypergraph}, k):
		return fmt.Errorf("unknown kind %q", k)
	case !slices.Contains([]Model{Binary, Enhanced, Strength, Continuous, ChungLu, ChungLuStrength}, m):
		return fmt.Errorf("unknown model %q", m)
	case k == Hypergraph && m.Weighted():
		return fmt.Errorf("the %s model needs weights, and a node is in a hyperedge or is not: "+
			"hypergraphs take the binary and chung-lu models, and weighted incidences are a bipartite network", m)
	}
	return nil
}
