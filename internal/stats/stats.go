// Package stats computes the statistics of one network: a replicate, or the
// observed network that it is compared with.
//
// A value has the same bits whatever the order of the edges and whatever the
// CPU, because sums over edges are taken in integers and sums of fractions in
// an order that the network alone decides. So it does not matter which worker
// drew a replicate, or whether it was read back from shards.
//
// A statistic is one file, which registers it: see reciprocity.go.
package stats

import (
	"fmt"
	"math"
	"slices"

	"github.com/canonet/canonet/pkg/model"
)

// A Calculator computes a fixed list of statistics for networks on a fixed set
// of nodes. Its memory is linear in the largest network it has seen, and is
// reused. It is not safe for concurrent use.
type Calculator struct {
	net    replicate
	steps  []step
	values []float64
	picks  []int // for each name, its place in values
}

// A step fills the values of one family.
type step struct {
	measure measure
	values  []float64
}

// New returns a calculator of the named statistics. Right is the number of
// nodes on the second side, and is ignored unless the kind is two-sided.
// Degrees are what the rich clubs are chosen by and the log-degree error is
// measured against; they may be nil if neither is named.
func New(kind model.Kind, left, right int, degrees *model.Targets, names []string) (*Calculator, error) {
	s := shape{kind: kind, left: left, target: endDegrees(degrees)}
	if kind.TwoSided() {
		s.right = right
	}
	if s.nodes() > math.MaxInt32 {
		return nil, fmt.Errorf("%d nodes are too many for statistics", s.nodes())
	}
	c := &Calculator{net: replicate{shape: s}, values: make([]float64, 0, len(Names()))}
	first := map[*family]int{}
	for _, name := range names {
		f, member := find(name)
		if f == nil {
			return nil, unknown(name)
		}
		if err := f.check(kind, true, len(s.target) == s.ends()); err != nil {
			return nil, fmt.Errorf("%s %w", name, err)
		}
		if _, ok := first[f]; !ok {
			at := len(c.values)
			first[f], c.values = at, c.values[:at+len(f.members)]
			c.steps = append(c.steps, step{f.prepare(s), c.values[at:]})
		}
		c.picks = append(c.picks, first[f]+member)
	}
	return c, nil
}

// Compute returns a value for each name, NaN where the statistic is undefined
// for this network. The result is the caller's to keep.
func (c *Calculator) Compute(e *model.Edges) []float64 {
	return c.Append(make([]float64, 0, len(c.picks)), e)
}

// Append is [Calculator.Compute] into dst. It allocates nothing once the
// calculator has seen a network as large.
func (c *Calculator) Append(dst []float64, e *model.Edges) []float64 {
	c.net.reset(e)
	for _, s := range c.steps {
		s.measure(&c.net, s.values)
	}
	for _, at := range c.picks {
		dst = append(dst, c.values[at])
	}
	return dst
}

// endDegrees lists the degrees in the order of [shape.ends], or is nil.
func endDegrees(t *model.Targets) []float64 {
	if t == nil {
		return nil
	}
	return slices.Concat(t.Src.Degree, t.Dst.Degree)
}
