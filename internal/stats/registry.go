package stats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/canonet/canonet/pkg/model"
)

// A Statistic is a number that describes a network.
type Statistic struct {
	Name  string
	About string // a phrase for readers of a report

	// Accuracy marks a measure of how closely a replicate keeps its targets.
	// It says nothing about the observed network, and is not tested.
	Accuracy bool
}

// A family is one statistic, or several that come from one pass.
type family struct {
	name    string // selects all the members; may be empty
	members []Statistic
	order   int // families are listed by it

	kinds        []model.Kind // nil for all
	needsWeights bool
	needsDegrees bool

	// work estimates the steps that a replicate takes. It is nil where they
	// are linear in the edges.
	work func(classes []class) float64

	// prepare is called once for each calculator, and so may own scratch memory.
	prepare func(shape) measure
}

// A measure sets a value for each member of its family.
type measure func(r *replicate, values []float64)

var (
	oneSided = []model.Kind{model.Undirected, model.Directed}
	twoSided = []model.Kind{model.Bipartite, model.Hypergraph}
	directed = []model.Kind{model.Directed}
)

var families []*family

func register(f family) {
	families = append(families, &f)
	slices.SortStableFunc(families, func(a, b *family) int { return cmp.Compare(a.order, b.order) })
}

// single prepares a family of one statistic that keeps no state.
func single(value func(*replicate) float64) func(shape) measure {
	return func(shape) measure {
		return func(r *replicate, values []float64) { values[0] = value(r) }
	}
}

// check says why the family cannot be computed, in words that follow its name.
func (f *family) check(kind model.Kind, weights, degrees bool) error {
	switch {
	case f.kinds != nil && !slices.Contains(f.kinds, kind):
		return fmt.Errorf("is not defined for %s networks", kind)
	case f.needsWeights && !weights:
		return errors.New("needs a model with weights")
	case f.needsDegrees && !degrees:
		return errors.New("needs the nodes' degrees, which this input does not give")
	}
	return nil
}

// label is what a user types to select the whole family.
func (f *family) label() string { return cmp.Or(f.name, f.members[0].Name) }

func find(name string) (f *family, member int) {
	for _, f := range families {
		if i := slices.IndexFunc(f.members, func(s Statistic) bool { return s.Name == name }); i >= 0 {
			return f, i
		}
	}
	return nil, 0
}

func unknown(name string) error {
	var labels []string
	for _, f := range families {
		label := f.label()
		if f.name != "" {
			label += " (or one of them, such as " + f.members[0].Name + ")"
		}
		labels = append(labels, label)
	}
	return fmt.Errorf("unknown statistic %q: choose from %s", name, strings.Join(labels, ", "))
}

// Names lists every statistic, in the order in which results are shown.
func Names() []string {
	var names []string
	for _, f := range families {
		for _, s := range f.members {
			names = append(names, s.Name)
		}
	}
	return names
}

// Describe returns the named statistic. One that this release does not know,
// as a later one may have stored, has its name alone.
func Describe(name string) Statistic {
	if f, member := find(name); f != nil {
		return f.members[member]
	}
	return Statistic{Name: name}
}
