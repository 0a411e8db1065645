package input

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/canonet/canonet/internal/network"
	"github.com/canonet/canonet/pkg/model"
)

// A nodeTable reads a row for each node, or for each node and role.
type nodeTable struct {
	*reading
	style       numberStyle
	label, side int // columns, or -1
	columns     []valueColumn
	ends        [2]tableEnd
	roles       map[model.Kind]bool // the kinds that the rows point to
	wide        bool                // a row has both the out and the in values
}

type valueColumn struct {
	name     string
	column   int
	quantity quantity
	end      int // or -1 if the row's side says
}

type tableEnd struct {
	labels labelList
	values [quantities][]float64
	gap    [quantities]error // about the first row with no value
}

func (r *reading) readNodeTable(s *sample) (*Data, error) {
	h, ok := s.findHeader(func(names []string) bool {
		return slices.ContainsFunc(names, func(name string) bool { _, _, ok := parseQuantity(name); return ok })
	})
	if !ok {
		usual := map[string]string{"degrees": "label,degree", "params": "label,alpha,beta"}[r.Format]
		return nil, at(s.rows[0].line, s.rows[0].raw, fmt.Errorf("a %s table needs a header, such as %s, and a row for each node", r.Format, usual))
	}
	r.noteTitles(h.titles)
	names := h.header.fields
	if len(h.body) > 0 && filled(h.body[0].fields) == len(names)+1 && len(names) > 1 && distinct(h.body, 0) == len(h.body) && s.rectangular(h.body) {
		names = slices.Concat([]string{""}, names) // R writes no name above its row names
	}
	t, err := r.newNodeTable(names)
	if err != nil {
		return nil, at(h.header.line, h.header.raw, err)
	}
	var columns []int
	for _, c := range t.columns {
		columns = append(columns, c.column)
	}
	t.style = s.numbers(columns...)
	var hidden tally
	if err := s.records(h.start()).each(func(sc *scanner) error {
		switch {
		case sc.comment:
			if len(sc.hiddenRow()) == len(names) && sc.line > h.header.line {
				hidden.add(tally{1, sc.line})
			}
			return nil
		case filled(sc.fields) > len(names) || s.sep == spaces && len(sc.fields) < len(names):
			return fmt.Errorf("this row has %s, and the header %d; mend it, or quote a label that holds the separator", count(len(sc.fields), "field"), len(names))
		}
		return t.addRow(sc)
	}); err != nil {
		return nil, err
	}
	r.noteHidden(hidden)
	return t.finish()
}

func (r *reading) newNodeTable(names []string) (*nodeTable, error) {
	if r.Weight != "" || r.Columns != "" {
		return nil, fmt.Errorf("--weight and --columns are for edges, and a %s table has none", r.Format)
	}
	t := &nodeTable{reading: r, label: -1, roles: map[model.Kind]bool{}}
	for _, name := range slices.Backward(labelNames) {
		if i := indexName(names, name); i >= 0 {
			t.label = i
		}
	}
	if t.label < 0 && names[0] == "" { // the index of a data frame
		t.label = 0
	}
	t.side = max(indexName(names, "side"), indexName(names, "role"))
	t.wide = slices.ContainsFunc(names, func(name string) bool { _, end, ok := parseQuantity(name); return ok && end >= 0 }) &&
		(r.Kind != model.Undirected || !slices.ContainsFunc(names, func(name string) bool { _, end, ok := parseQuantity(name); return ok && end < 0 }))
	var ignored []string
	for i, name := range names {
		q, end, ok := parseQuantity(name)
		switch {
		case i == t.label || i == t.side && !t.wide || name == "":
		case !ok || t.wide != (end >= 0) || r.Format == "degrees" && !t.isTarget(q):
			ignored = append(ignored, name)
		case slices.ContainsFunc(t.columns, func(c valueColumn) bool { return c.quantity == q && c.end == end }):
			return nil, fmt.Errorf("two columns give %s; remove one", quote(name))
		default:
			t.columns = append(t.columns, valueColumn{name, i, q, end})
		}
	}
	if len(ignored) > 0 && r.Format == "degrees" {
		r.notef("the %s model does not use the columns %s", r.Model, list(ignored))
	} else if len(ignored) > 0 {
		r.notef("ignored the columns %s", list(ignored))
	}
	if t.wide {
		t.side, t.roles[model.Directed] = -1, true
	}
	return t, nil
}

func (t *nodeTable) isTarget(q quantity) bool {
	return q == degree && t.Model.UsesDegrees() || q == strength && t.Model.Weighted()
}

func (t *nodeTable) addRow(s *scanner) error {
	side := left
	if t.side >= 0 {
		var ok bool
		switch word := strings.ToLower(string(optional(s.fields, t.side))); word {
		case "out", "in":
			if t.roles[model.Directed] = true; word == "in" {
				side = right
			}
		case "node":
		default:
			if side, ok = parseSide(word); !ok {
				return fmt.Errorf("the side %s is neither left nor right", quote(word))
			}
			t.roles[model.Bipartite] = true
			if word == "hyperedge" {
				t.roles[model.Hypergraph] = true
			}
		}
	}
	labels := &t.ends[side].labels
	if t.label < 0 {
		if err := labels.addNumber(int32(labels.len() + 1)); err != nil {
			return err
		}
	} else if err := checkLabel(optional(s.fields, t.label)); err != nil {
		return err
	} else if err := labels.add(s.fields[t.label]); err != nil {
		return err
	}
	for _, c := range t.columns {
		end, field := &t.ends[max(c.end, side)], optional(s.fields, c.column)
		x, err := t.style.parse(field)
		switch {
		case err != nil && t.Format == "params" && !isText(string(field)) && !isNumber(string(field)):
			// Whether the model needs the column is not yet known.
			if x = math.NaN(); end.gap[c.quantity] == nil {
				end.gap[c.quantity] = at(s.line, s.raw, fmt.Errorf("%s has no value", c.name))
			}
		case err != nil:
			return fmt.Errorf("%s %w", c.name, err)
		case c.quantity <= strength && (x < 0 || math.IsInf(x, 0)):
			return fmt.Errorf("%s is %v, and must be finite and not negative", c.name, x)
		}
		end.values[c.quantity] = push(end.values[c.quantity], x)
	}
	return nil
}

func (t *nodeTable) settleKind() (model.Kind, error) {
	kind := model.Undirected
	switch {
	case t.roles[model.Directed] && t.roles[model.Bipartite]:
		return "", errors.New("the rows mix the roles out and in with left and right")
	case t.roles[model.Directed]:
		kind = model.Directed
	case t.roles[model.Bipartite] && t.Kind.TwoSided():
		kind = t.Kind
	case t.roles[model.Hypergraph]:
		kind = model.Hypergraph
	case t.roles[model.Bipartite]:
		kind = model.Bipartite
	}
	if cmp.Or(t.Kind, kind) != kind {
		return "", fmt.Errorf("the table's columns make the network %s, not %s; "+
			"a directed one has out_ and in_ columns, and a two-sided one a column side of left and right", kind, t.Kind)
	}
	if t.ends[left].labels.len() == 0 || kind != model.Undirected && !t.wide && t.ends[right].labels.len() == 0 {
		return "", errors.New("no nodes: the table needs a row for each, and a two-sided network needs both sides")
	}
	return kind, nil
}

// sortEnds puts the nodes and their values in the order of their ids.
func (t *nodeTable) sortEnds(n *network.Network) error {
	var (
		nodes [2]network.Nodes
		order []int32
	)
	for side := range t.ends {
		end := &t.ends[side]
		if side == left || !t.wide {
			collect(end.labels.len())
			nodes[side], order = end.labels.sort()
			end.labels = labelList{}
			t.noteOddLabels(nodes[side])
		}
		for i := 1; i < nodes[side].Len(); i++ {
			if ids, labels := nodes[side].IDs, nodes[side].Labels; ids != nil && ids[i] == ids[i-1] || ids == nil && labels[i] == labels[i-1] {
				return fmt.Errorf("two rows have the label %s; keep one", quote(nodes[side].Label(int32(i))))
			}
		}
		for q, values := range end.values {
			collect(min(len(values), len(order)))
			end.values[q] = permute(values, order)
		}
	}
	if n.Left = nodes[left]; n.Kind.TwoSided() {
		n.Right = nodes[right]
	} else if n.Kind == model.Directed && !t.wide &&
		(!slices.Equal(nodes[left].IDs, nodes[right].IDs) || !slices.Equal(nodes[left].Labels, nodes[right].Labels)) {
		return errors.New("the roles out and in have different nodes; give each node both rows")
	}
	return nil
}

func (t *nodeTable) finish() (*Data, error) {
	kind, err := t.settleKind()
	if err != nil {
		return nil, err
	}
	data := &Data{Network: &network.Network{Kind: kind}}
	if err := t.sortEnds(data.Network); err != nil {
		return nil, err
	}
	if t.Format == "params" {
		data.Params, err = t.params(data.Network)
	} else {
		data.Targets, err = t.targets(kind)
	}
	return data, err
}
