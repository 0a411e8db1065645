// Package input reads networks, degree tables and parameters as people really
// save them. Each format is a small reader that feeds one builder, where the
// cleaning rules live. What is ambiguous is refused, with the flag that settles it.
package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"github.com/canonet/canonet/internal/network"
	"github.com/canonet/canonet/pkg/model"
)

// Formats lists the values of Options.Format.
var Formats = []string{
	"auto", "edges", "konect", "mtx", "gml", "graphml", "gexf", "pajek",
	"matrix", "hyperedges", "hif", "parquet", "degrees", "params",
}

// The values of Options.Weight that name no column.
const (
	weightRows      = "rows"
	weightNeighbors = "common-neighbors"
	weightNone      = "none"
)

// Options holds what the user said about the input. Any field may be zero.
type Options struct {
	Name   string // for messages
	Format string // one of Formats
	Kind   model.Kind
	// Model decides whether weights are kept, and whether they must be whole.
	// The default is what a params input holds, and otherwise binary.
	Model        model.Model
	Columns      string // "A,B": source and target, by name or position from 1
	Weight       string // a column or attribute, "rows", "common-neighbors" or "none"
	Encoding     string
	RoundWeights bool
	Threads      int
}

// Data is what an input holds.
type Data struct {
	// Network has the kind and the nodes. It has edges unless the format is
	// degrees or params, and weights if the model has them.
	Network *network.Network
	Targets *model.Targets // only for the degrees format
	Params  *model.Params  // only for the params format
	Model   model.Model    // Options.Model, or its default
	Format  string
	Summary string   // one line: format, kind, nodes and edges
	Notices []string // what was merged, dropped, ignored or assumed
}

// A reading is the state of one call of Read.
type reading struct {
	Options
	ctx        context.Context
	modelGiven bool
	notices    []string
	failure    error // of the medium, as opposed to the content
}

// Read reads one input to its end. Every fault of the content or of the options
// is an [*Error]; any other error is src's or ctx's. Parquet is read in place
// if src is a regular file, or an io.ReaderAt with a Size method.
func Read(ctx context.Context, src io.Reader, o Options) (*Data, error) {
	return run(ctx, o, func(r *reading) (*Data, error) { return r.read(src) })
}

func run(ctx context.Context, o Options, read func(*reading) (*Data, error)) (*Data, error) {
	r := &reading{Options: o, ctx: ctx, modelGiven: o.Model != ""}
	r.Format = cmp.Or(strings.ToLower(o.Format), "auto")
	r.Model = cmp.Or(o.Model, model.Binary)
	if r.Threads <= 0 {
		r.Threads = runtime.GOMAXPROCS(0)
	}
	var data *Data
	err := r.checkOptions()
	if err == nil {
		data, err = read(r)
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case r.failure != nil:
		return nil, fmt.Errorf("reading %s: %w", cmp.Or(o.Name, "the input"), r.failure)
	case err != nil:
		e := asError(err)
		e.Name = o.Name
		return nil, e
	}
	data.Model, data.Format, data.Notices = r.Model, r.Format, r.notices
	data.Summary = summary(data)
	return data, nil
}

func (r *reading) checkOptions() error {
	if !slices.Contains(Formats, r.Format) {
		return fmt.Errorf("unknown format %q; --format takes %s", r.Format, strings.Join(Formats, ", "))
	}
	if r.Columns != "" && strings.Count(r.Columns, ",") != 1 {
		return errors.New("--columns takes two names or positions, such as --columns 3,5")
	}
	return model.Check(cmp.Or(r.Kind, model.Undirected), r.Model)
}

func (r *reading) notef(format string, args ...any) {
	r.notices = append(r.notices, fmt.Sprintf(format, args...))
}

func summary(d *Data) string {
	n := d.Network
	nodes, edge := count(n.Left.Len(), "node"), "edge"
	switch n.Kind {
	case model.Bipartite:
		nodes = grouped(n.Left.Len()) + " + " + grouped(n.Right.Len()) + " nodes"
	case model.Hypergraph:
		nodes, edge = nodes+", "+count(n.Right.Len(), "hyperedge"), "incidence"
	}
	s := fmt.Sprintf("format %s, %s, %s", d.Format, n.Kind, nodes)
	if d.Targets != nil || d.Params != nil {
		return s
	}
	s += ", " + count(n.Edges.Len(), edge)
	if d.Model.Weighted() {
		total := 0.0
		for k := range n.Edges.Len() {
			total += n.Edges.Weight(k)
		}
		s += ", total weight " + amount(total)
	}
	return s
}
