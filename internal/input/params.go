package input

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/canonet/canonet/internal/network"
	"github.com/canonet/canonet/pkg/model"
)

// needed returns the values of a quantity that the model cannot do without.
func (t *nodeTable) needed(side int, q quantity) ([]float64, error) {
	if values := t.ends[side].values[q]; values != nil {
		return values, t.ends[side].gap[q]
	}
	name := q.String()
	if t.wide {
		name = [...]string{"out_", "in_"}[side] + name
	}
	return nil, fmt.Errorf("the %s model needs a column %s; add it, or choose another --model", t.Model, name)
}

// complete returns the values of a quantity, or nil if some node lacks one.
func (t *nodeTable) complete(side int, q quantity) []float64 {
	if t.ends[side].gap[q] != nil {
		return nil
	}
	return t.ends[side].values[q]
}

func (t *nodeTable) constraints(side int) (c model.Constraints, err error) {
	if t.Model.UsesDegrees() {
		c.Degree, err = t.needed(side, degree)
	}
	if t.Model.Weighted() && err == nil {
		c.Strength, err = t.needed(side, strength)
	}
	return c, err
}

func (t *nodeTable) targets(kind model.Kind) (*model.Targets, error) {
	targets := &model.Targets{Kind: kind}
	err := model.Check(kind, t.Model)
	if err == nil {
		targets.Src, err = t.constraints(left)
	}
	if err == nil && kind != model.Undirected {
		targets.Dst, err = t.constraints(right)
	}
	return targets, err
}

// has reports whether any node has a finite value of a quantity.
func (t *nodeTable) has(q quantity) bool {
	finite := func(x float64) bool { return math.Abs(x) < math.Inf(1) }
	return slices.ContainsFunc(t.ends[left].values[q], finite) || slices.ContainsFunc(t.ends[right].values[q], finite)
}

// impliedModel returns the model whose parameters the columns are.
func (t *nodeTable) impliedModel() model.Model {
	switch {
	case t.has(rate):
		return model.Continuous
	case t.has(beta) && !t.has(alpha) && !t.has(theta):
		return model.Strength
	case t.has(beta):
		return model.Enhanced
	}
	return model.Binary
}

func (t *nodeTable) params(n *network.Network) (*model.Params, error) {
	implied := t.impliedModel()
	if !t.modelGiven {
		t.Model = implied
	}
	if t.has(beta) && t.Model != model.Enhanced && t.Model != model.Strength {
		return nil, fmt.Errorf("the %s model has no beta; use --model %s, or remove the column", t.Model, implied)
	}
	if t.has(rate) && t.Model != model.Continuous {
		t.notef("the %s model ignores the rates; --model continuous uses them", t.Model)
	}
	p := &model.Params{Kind: n.Kind, Model: t.Model}
	var err error
	if p.Src, err = t.parameters(left, n.Left); err == nil && n.Kind != model.Undirected {
		p.Dst, err = t.parameters(right, n.Dst())
	}
	if err != nil {
		return nil, err
	}
	return p, p.Check()
}

func (t *nodeTable) parameters(side int, nodes network.Nodes) (s model.Side, err error) {
	s.Degree, s.Strength = t.complete(side, degree), t.complete(side, strength)
	if t.Model.Biased() {
		_, err = t.constraints(side)
		return s, err
	}
	switch t.Model {
	case model.Enhanced, model.Strength:
		s.Beta, err = t.needed(side, beta)
	case model.Continuous:
		s.Rate, err = t.needed(side, rate)
	}
	if err != nil {
		return s, err
	}
	switch given := t.ends[side].values; {
	case given[theta] != nil:
		s.Theta, err = t.needed(side, theta)
	case given[alpha] == nil && t.Model == model.Strength:
		s.Theta = s.Beta
	default:
		if s.Theta, err = t.needed(side, alpha); err == nil {
			for i, b := range s.Beta {
				s.Theta[i] += b
			}
		}
	}
	for i := 0; err == nil && i < len(s.Theta); i++ {
		switch x := s.Theta[i]; {
		case math.IsNaN(x) || math.IsInf(x, -1):
			err = errors.New("theta, which is alpha + beta, must be a number or +Inf; where beta is +Inf, give a column theta in place of alpha")
		case t.Model == model.Strength && x != s.Beta[i]:
			err = errors.New("the strength model has alpha = 0; use --model enhanced")
		}
		if err != nil {
			err = fmt.Errorf("node %s: %w", quote(nodes.Label(int32(i))), err)
		}
	}
	return s, err
}
