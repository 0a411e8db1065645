package ensemble

import (
	"context"
	"encoding/json"
	"math"
	"slices"

	"github.com/canonet/canonet/internal/ensemble/table"
	"github.com/canonet/canonet/internal/network"
	"github.com/canonet/canonet/pkg/model"
	"github.com/canonet/canonet/pkg/partition"
)

// Fitted is the content of params.parquet: all that a task needs beside the job.
type Fitted struct {
	Params *model.Params `json:"-"`
	// Nodes has the nodes' ids. Once stored, it has lost their labels.
	Nodes     *network.Network    `json:"-"`
	Fit       Fit                 `json:"fit"`
	Partition partition.Partition `json:"partition"`
}

// The rows of targets.parquet and params.parquet, with nil for null.
type (
	targetRow struct {
		Role     string   `parquet:"role,dict"`
		ID       int32    `parquet:"id,delta"`
		Degree   *float64 `parquet:"degree"`
		Strength *float64 `parquet:"strength"`
	}
	paramRow struct {
		targetRow
		Theta *float64 `parquet:"theta"`
		Beta  *float64 `parquet:"beta"`
	}
	rateRow struct {
		paramRow
		Rate *float64 `parquet:"rate"`
	}
)

// roleRows returns the number of rows of targets.parquet and params.parquet.
// Those of the sources of edges come first.
func (j *Job) roleRows() int {
	if j.Kind == model.Directed {
		return 2 * j.Network.Nodes
	}
	return j.Network.Nodes
}

// rowsOf returns the function that gives a row of params.parquet.
func rowsOf(nodes *network.Network, p *model.Params) func(i int) rateRow {
	roles := [2]string{"node"}
	switch {
	case p.Kind == model.Directed:
		roles = [2]string{"out", "in"}
	case p.Kind.TwoSided():
		roles = [2]string{"left", "right"}
	}
	infinity := math.Inf(1)
	return func(i int) rateRow {
		role, ids, side := roles[0], nodes.Left, &p.Src
		if i >= nodes.Left.Len() {
			role, ids, side, i = roles[1], nodes.Dst(), &p.Dst, i-nodes.Left.Len()
		}
		at := func(values []float64) *float64 {
			if values == nil {
				return nil
			}
			return &values[i]
		}
		target := targetRow{role, ids.ID(int32(i)), at(side.Degree), at(side.Strength)}
		row := rateRow{paramRow{target, at(side.Theta), at(side.Beta)}, at(side.Rate)}
		if row.Theta != nil && row.Beta == nil {
			row.Beta = &infinity
		}
		return row
	}
}

// EncodeTargets returns the content of TargetsFile.
func (e *Ensemble) EncodeTargets(nodes *network.Network, t *model.Targets) ([]byte, error) {
	row := rowsOf(nodes, &model.Params{Kind: t.Kind, Src: model.Side{Constraints: t.Src}, Dst: model.Side{Constraints: t.Dst}})
	return table.FromRows(e.stamp(TargetsFile), e.Job.roleRows(), func(i int) targetRow { return row(i).targetRow })
}

// EncodeParams returns the content of ParamsFile.
func (e *Ensemble) EncodeParams(f *Fitted) ([]byte, error) {
	fit, err := json.Marshal(f)
	if err != nil {
		return nil, err
	}
	footer := e.stamp(ParamsFile)
	footer[keyFit] = string(fit)
	row := rowsOf(f.Nodes, f.Params)
	if e.Job.Model == model.Continuous {
		return table.FromRows(footer, e.Job.roleRows(), row)
	}
	return table.FromRows(footer, e.Job.roleRows(), func(i int) paramRow { return row(i).paramRow })
}

// ends reads a column of targets or parameters, and splits it between the two
// ends of an edge. Both are nil if the column is null.
func (e *Ensemble) ends(r *table.Reader, name string) (src, dst []float64) {
	values, left := r.Float64s(nil, name), e.Job.Network.Left()
	switch {
	case len(values) == 0 || math.IsNaN(values[0]):
		return nil, nil
	case e.Job.Kind == model.Undirected:
		return values, nil
	}
	return slices.Clip(values[:left]), values[left:]
}

func (e *Ensemble) readTargets(path string, r *table.Reader) (*model.Targets, error) {
	if err := e.checkRows(path, r, e.Job.roleRows()); err != nil {
		return nil, err
	}
	t := &model.Targets{Kind: e.Job.Kind}
	t.Src.Degree, t.Dst.Degree = e.ends(r, "degree")
	t.Src.Strength, t.Dst.Strength = e.ends(r, "strength")
	return t, damaged(path, r.Err())
}

// Targets returns what the fit is given, or nil if the job was given parameters.
func (e *Ensemble) Targets(ctx context.Context) (*model.Targets, error) {
	if !e.Job.HasTargets() {
		return nil, nil
	}
	f, _, err := e.load(ctx, TargetsFile)
	if err != nil {
		return nil, err
	}
	return e.readTargets(TargetsFile, f.All())
}

// Params returns the content of params.parquet, and its entry.
func (e *Ensemble) Params(ctx context.Context) (*Fitted, File, error) {
	f, data, err := e.load(ctx, ParamsFile)
	if err != nil {
		return nil, File{}, err
	}
	r := f.All()
	t, err := e.readTargets(ParamsFile, r)
	if err != nil {
		return nil, File{}, err
	}
	p := &model.Params{Kind: t.Kind, Model: e.Job.Model, Src: model.Side{Constraints: t.Src}, Dst: model.Side{Constraints: t.Dst}}
	p.Src.Theta, p.Dst.Theta = e.ends(r, "theta")
	switch {
	case p.Model.IntegerWeights():
		p.Src.Beta, p.Dst.Beta = e.ends(r, "beta")
	case p.Model.Weighted():
		p.Src.Rate, p.Dst.Rate = e.ends(r, "rate")
	}
	ids, left := r.Int32s(nil, "id"), e.Job.Network.Left()
	if r.Err() != nil {
		return nil, File{}, damaged(ParamsFile, r.Err())
	}
	fitted := &Fitted{Params: p, Nodes: &network.Network{Kind: p.Kind, Left: network.Nodes{IDs: ids[:left]}}}
	if p.Kind.TwoSided() {
		fitted.Nodes.Right.IDs = ids[left:]
	}
	if err := json.Unmarshal([]byte(f.Lookup(keyFit)), fitted); err != nil {
		return nil, File{}, damaged(ParamsFile, err)
	}
	return fitted, Describe(ParamsFile, data), nil
}

// Reference returns the degrees and strengths that statistics compare a
// replicate with: the observed network's, or else those that the input gave. It
// returns nil if the input gave none.
func (e *Ensemble) Reference(ctx context.Context) (*model.Targets, error) {
	switch {
	case e.Job.HasObserved() && !e.Job.Model.UsesDegrees():
		observed, err := e.Observed(ctx)
		if err != nil {
			return nil, err
		}
		return observed.Targets(), nil
	case e.Job.HasTargets():
		return e.Targets(ctx)
	}
	f, _, err := e.load(ctx, ParamsFile)
	if err != nil {
		return nil, err
	}
	t, err := e.readTargets(ParamsFile, f.All())
	if err != nil || t.Src.Len() == 0 {
		return nil, err
	}
	return t, nil
}
